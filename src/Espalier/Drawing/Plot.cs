using System.Globalization;
using System.Net;
using System.Text;

namespace Espalier.Drawing;

/// <summary>An axis of a <see cref="Plot"/>. A logarithmic one takes positive values only.</summary>
internal sealed record Axis(string Title, bool IsLogarithmic = false);

/// <summary>A named point, or a line through several.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>Draws points and lines as SVG, each with its name beside its last point.</summary>
internal static class Plot
{
    private const double Left = 70,
        Right = 560,
        Top = 20,
        Bottom = 380,
        Width = 760,
        LineHeight = 14;

    // The palette of Okabe and Ito, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333"];

    public static string Draw(Axis x, Axis y, IReadOnlyList<Series> all)
    {
        (double X, double Y)[] points = [.. all.SelectMany(series => series.Points)];
        Scale across = new(x, [.. points.Select(point => point.X)], Left, Right),
            up = new(y, [.. points.Select(point => point.Y)], Bottom, Top);
        StringBuilder svg = new();
        void Add(FormattableString element) => svg.Append(element.ToString(CultureInfo.InvariantCulture)).Append('\n');

        Add(
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Bottom + 55}" font-family="sans-serif" font-size="12" role="img">"""
        );
        Add(
            $"""<title>{WebUtility.HtmlEncode($"{y.Title} against {x.Title}")}</title><rect width="100%" height="100%" fill="white"/>"""
        );
        foreach (double tick in across.Ticks)
        {
            Add($"""<path d="M{across[tick]:F1} {Top}V{Bottom}" stroke="#ddd"/>""");
            Add($"""<text x="{across[tick]:F1}" y="{Bottom + 18}" text-anchor="middle">{tick:#,0.####}</text>""");
        }

        foreach (double tick in up.Ticks)
        {
            Add($"""<path d="M{Left} {up[tick]:F1}H{Right}" stroke="#ddd"/>""");
            Add($"""<text x="{Left - 8}" y="{up[tick] + 4:F1}" text-anchor="end">{tick:#,0.####}</text>""");
        }

        Add(
            $"""<text x="{(Left + Right) / 2}" y="{Bottom + 42}" text-anchor="middle">{WebUtility.HtmlEncode(x.Title)}</text>"""
        );
        Add(
            $"""<text transform="translate(16 {(Top + Bottom) / 2}) rotate(-90)" text-anchor="middle">{WebUtility.HtmlEncode(y.Title)}</text>"""
        );
        List<(double Left, double Right, double Y)> names = [];
        foreach (
            (int number, Series series) in all.Index()
                .Where(pair => pair.Item.Points.Count > 0)
                .OrderByDescending(pair => pair.Item.Points[^1].Y)
        )
        {
            (double X, double Y)[] places = [.. series.Points.Select(point => (across[point.X], up[point.Y]))];
            string colour = Colours[number % Colours.Length];
            string line = string.Join(
                ' ',
                places.Select(place => FormattableString.Invariant($"{place.X:F1},{place.Y:F1}"))
            );
            Add($"""<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="1.5"/>""");
            Array.ForEach(
                places,
                place => Add($"""<circle cx="{place.X:F1}" cy="{place.Y:F1}" r="3.5" fill="{colour}"/>""")
            );

            // A name steps down until it is clear of those above.
            (double start, double end, double height) = (
                places[^1].X + 8,
                places[^1].X + 8 + (6.5 * series.Name.Length),
                places[^1].Y + 4
            );
            while (
                names.Exists(other =>
                    other.Left < end && start < other.Right && Math.Abs(other.Y - height) < LineHeight
                )
            )
            {
                height++;
            }

            names.Add((start, end, height));
            Add(
                $"""<text x="{start:F1}" y="{height:F1}" fill="{colour}">{WebUtility.HtmlEncode(series.Name)}</text>"""
            );
        }

        return svg.Append("</svg>\n").ToString();
    }

    /// <summary>Round ticks around some values, spread between two places.</summary>
    private sealed class Scale
    {
        private readonly (double From, double To, bool IsLogarithmic) span;

        public Scale(Axis axis, double[] values, double from, double to)
        {
            span = (from, to, axis.IsLogarithmic);
            (double low, double high) = (Flat(values.DefaultIfEmpty(1).Min()), Flat(values.DefaultIfEmpty(1).Max()));
            double rough = high > low ? (high - low) / 8 : 1,
                power = Math.Pow(10, Math.Floor(Math.Log10(rough))),
                step = axis.IsLogarithmic ? 1 : power * Array.Find([1, 2, 5, 10], factor => factor * power >= rough);
            int first = (int)Math.Floor(low / step),
                count = Math.Max(2, (int)Math.Ceiling(high / step) - first + 1);
            Ticks = [.. Enumerable.Range(first, count).Select(i => axis.IsLogarithmic ? Math.Pow(10, i) : i * step)];
        }

        public double[] Ticks { get; }

        public double this[double value] =>
            double.Lerp(span.From, span.To, (Flat(value) - Flat(Ticks[0])) / (Flat(Ticks[^1]) - Flat(Ticks[0])));

        private double Flat(double value) => span.IsLogarithmic ? Math.Log10(value) : value;
    }
}

using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Espalier.Tests;

/// <summary>Renders the public types of the packages as one page of Markdown.</summary>
internal sealed partial class ApiReference
{
    private const BindingFlags OwnPublic =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private const string Introduction = """
        # API reference

        This page lists every public type and member of the C# packages. All are in the namespace `Espalier`. The page
        is made from the comments that your editor shows too. For examples, start with [the library](library.md).


        """;

    private readonly Dictionary<string, XElement> comments = [];
    private readonly Type[] types;

    /// <param name="commentFiles">The compiler's XML files, each beside its assembly.</param>
    public ApiReference(IEnumerable<string> commentFiles)
    {
        string[] files =
        [
            .. commentFiles.Where(file =>
                !file.EndsWith(".Tests.xml", StringComparison.Ordinal)
                && !file.EndsWith(".Cli.xml", StringComparison.Ordinal)
            ),
        ];
        foreach (
            XElement member in files.SelectMany(file =>
                XDocument.Load(file, LoadOptions.PreserveWhitespace).Descendants("member")
            )
        )
        {
            comments[(string)member.Attribute("name")!] = member;
        }

        types =
        [
            .. files
                .SelectMany(file => Assembly.Load(Path.GetFileNameWithoutExtension(file)).GetExportedTypes())
                .OrderBy(type => type.Name, StringComparer.Ordinal),
        ];
    }

    public string Render()
    {
        StringBuilder page = new(Introduction);
        page.AppendJoin(" ·\n", types.Select(type => Link(type.Name))).Append('\n');
        foreach (Type type in types)
        {
            page.Append(
                CultureInfo.InvariantCulture,
                $"\n## {type.Name}\n\n{RenderText(comments[$"T:{type.FullName}"].Element("summary"))}\n"
            );
            if (types.Contains(type.BaseType))
            {
                page.Append(CultureInfo.InvariantCulture, $"It also has the members of {Link(type.BaseType!.Name)}.\n");
            }

            // The members that the compiler gives a record have no comments, and are left out.
            foreach (
                MemberInfo member in type.GetMembers(OwnPublic)
                    .OrderBy(member => member is MethodInfo)
                    .ThenBy(member => member is not ConstructorInfo)
                    .ThenBy(member => member.MetadataToken)
            )
            {
                if (comments.TryGetValue(Signatures.GetCommentId(member), out XElement? comment))
                {
                    RenderMember(page, member, comment);
                }
            }
        }

        return page.ToString();
    }

    private static string Link(string type) => $"[`{type}`](#{type.ToLowerInvariant()})";

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private void RenderMember(StringBuilder page, MemberInfo member, XElement comment)
    {
        page.Append(
            CultureInfo.InvariantCulture,
            $"\n- **`{Signatures.Describe(member)}`**<br>\n  {RenderText(comment.Element("summary"))}\n"
        );
        foreach (XElement parameter in comment.Elements("param"))
        {
            page.Append(
                CultureInfo.InvariantCulture,
                $"  - `{parameter.Attribute("name")!.Value}`: {RenderText(parameter)}\n"
            );
        }

        foreach (XElement exception in comment.Elements("exception"))
        {
            page.Append(
                CultureInfo.InvariantCulture,
                $"  - Throws {RenderReference(exception)}: {RenderText(exception)}\n"
            );
        }
    }

    private string RenderText(XElement? element) =>
        Spaces().Replace(string.Concat(element!.Nodes().Select(RenderNode)), " ").Trim();

    private string RenderNode(XNode node) =>
        node switch
        {
            XElement { Name.LocalName: "see" } see => RenderReference(see),
            XElement { Name.LocalName: "paramref" } parameter => $"`{parameter.Attribute("name")!.Value}`",
            XElement code => $"`{code.Value}`",
            _ => ((XText)node).Value,
        };

    private string RenderReference(XElement element)
    {
        string target = element.Attribute("cref")!.Value;
        string[] names = target.Split('(')[0].Split('.');
        string name = target[0] == 'T' ? names[^1] : $"{names[^2]}.{names[^1]}";
        return types.Any(type => type.Name == name) ? Link(name) : $"`{name}`";
    }
}

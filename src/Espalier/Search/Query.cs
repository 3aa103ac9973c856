using Espalier.IO;
using Espalier.Search;
using Espalier.Search.Tiger;
using Espalier.Search.Tregex;
using Espalier.Search.XPath;

namespace Espalier;

/// <summary>A pattern that finds nodes in trees by their structure. Immutable and thread-safe.</summary>
public sealed class Query
{
    private readonly string text;

    private Query(string text, QuerySyntax syntax, TreeMatcher matcher)
    {
        this.text = text;
        Syntax = syntax;
        Matcher = matcher;
    }

    /// <summary>The language that the query was read in.</summary>
    public QuerySyntax Syntax { get; }

    internal TreeMatcher Matcher { get; }

    /// <summary>Reads a query.</summary>
    /// <param name="text">The query.</param>
    /// <param name="options">Its language and macros, or null to tell the language from the query.</param>
    /// <exception cref="ArgumentNullException"><paramref name="text"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The options have an unknown language.</exception>
    /// <exception cref="QueryException">The query is malformed or too long.</exception>
    public static Query Parse(string text, QueryOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Length > QueryLimits.MaxLength)
        {
            throw new QueryException($"a query may have {QueryLimits.MaxLength} characters", QueryLimits.MaxLength);
        }

        string? macros = options?.Macros;
        if (macros?.Length > QueryLimits.MaxExpandedLength)
        {
            throw new QueryException($"the macros may have {QueryLimits.MaxExpandedLength} characters");
        }

        QuerySyntax syntax = options?.Syntax ?? SyntaxDetector.Detect(text);
        TreeMatcher matcher = syntax switch
        {
            QuerySyntax.Tregex => TregexCompiler.Compile(text, macros),
            QuerySyntax.Tiger => TigerCompiler.Compile(text, macros),
            QuerySyntax.XPath => XPathCompiler.Compile(text, macros),
            _ => throw new ArgumentOutOfRangeException(nameof(options), syntax, "The syntax is unknown."),
        };
        return new Query(text, syntax, matcher);
    }

    /// <summary>Returns the hits in a tree, each once, a phrase before those below it.</summary>
    /// <param name="tree">The tree.</param>
    /// <exception cref="ArgumentNullException"><paramref name="tree"/> is null.</exception>
    /// <exception cref="QueryException">The query passes the limit on its work.</exception>
    public IReadOnlyList<Hit> Find(Tree tree)
    {
        ArgumentNullException.ThrowIfNull(tree);
        return Find(tree, new WorkBudget());
    }

    /// <summary>Returns the hits in many trees, which are read as the hits are enumerated.</summary>
    /// <param name="trees">The trees.</param>
    /// <param name="cancellation">A token that ends the enumeration.</param>
    /// <exception cref="ArgumentNullException"><paramref name="trees"/> is null.</exception>
    /// <exception cref="ArgumentException">During enumeration: a tree is null.</exception>
    /// <exception cref="QueryException">During enumeration: the query passes the limit on its work.</exception>
    /// <exception cref="OperationCanceledException">During enumeration: it was cancelled.</exception>
    public IEnumerable<Hit> Find(IEnumerable<Tree> trees, CancellationToken cancellation = default)
    {
        return Arguments.RejectNulls(trees, nameof(trees)).SelectMany(tree => Find(tree, new WorkBudget(cancellation)));
    }

    /// <summary>The query as it was given.</summary>
    public override string ToString() => text;

    internal List<Hit> Find(Tree tree, WorkBudget budget)
    {
        List<Hit> hits = [];
        budget.StartTree();
        Matcher.FindHits(tree, budget, hits);
        return hits;
    }
}

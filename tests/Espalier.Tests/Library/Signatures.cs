using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Espalier.Tests;

/// <summary>Names a member as C# declares it, and as the compiler's file of doc comments does.</summary>
internal static class Signatures
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(bool)] = "bool",
        [typeof(double)] = "double",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(string)] = "string",
        [typeof(void)] = "void",
    };

    /// <summary>Gives the ID string of the C# specification's annex on documentation comments.</summary>
    public static string GetCommentId(MemberInfo member)
    {
        ParameterInfo[] parameters =
            (member as MethodBase)?.GetParameters() ?? (member as PropertyInfo)?.GetIndexParameters() ?? [];
        char kind =
            member is MethodBase ? 'M'
            : member is PropertyInfo ? 'P'
            : 'F';
        string list =
            parameters.Length == 0
                ? ""
                : $"({string.Join(',', parameters.Select(parameter => NameInId(parameter.ParameterType)))})";
        string result = member is MethodInfo { Name: "op_Implicit" } conversion
            ? $"~{NameInId(conversion.ReturnType)}"
            : "";
        return $"{kind}:{member.DeclaringType!.FullName}.{member.Name.Replace('.', '#')}{list}{result}";
    }

    public static string Describe(MemberInfo member) =>
        member switch
        {
            ConstructorInfo constructor => $"new {member.DeclaringType!.Name}({DescribeParameters(constructor)})",
            MethodInfo method => $"{DescribeHead(method)}({DescribeParameters(method)})",
            PropertyInfo property => DescribeProperty(property),
            _ => member.Name,
        };

    private static string DescribeHead(MethodInfo method) =>
        method.Name == "op_Implicit"
            ? $"implicit operator {NameOf(method.ReturnParameter)}"
            : $"{(method.IsStatic ? "static " : "")}{NameOf(method.ReturnParameter)} {method.Name}";

    private static string DescribeProperty(PropertyInfo property)
    {
        MethodInfo getter = property.GetMethod!;
        string name = getter.GetParameters().Length > 0 ? $"this[{DescribeParameters(getter)}]" : property.Name;
        string setter = "";
        if (property.GetSetMethod() is { } set)
        {
            setter = set.ReturnParameter.GetRequiredCustomModifiers().Length > 0 ? " init;" : " set;";
        }

        string type = NameOf(new NullabilityInfoContext().Create(property));
        return $"{(getter.IsStatic ? "static " : "")}{type} {name} {{ get;{setter} }}";
    }

    private static string DescribeParameters(MethodBase method) =>
        (method.IsDefined(typeof(ExtensionAttribute)) ? "this " : "")
        + string.Join(", ", method.GetParameters().Select(DescribeParameter));

    private static string DescribeParameter(ParameterInfo parameter)
    {
        string modifier = parameter.IsDefined(typeof(ParamCollectionAttribute)) ? "params " : "";
        string declaration = $"{modifier}{NameOf(parameter)} {parameter.Name}";
        return parameter.DefaultValue switch
        {
            _ when !parameter.HasDefaultValue => declaration,
            null => $"{declaration} = {(parameter.ParameterType == typeof(CancellationToken) ? "default" : "null")}",
            string text => $"{declaration} = \"{text}\"",
            object value => $"{declaration} = {Convert.ToString(value, CultureInfo.InvariantCulture)}",
        };
    }

    private static string NameOf(ParameterInfo parameter) => NameOf(new NullabilityInfoContext().Create(parameter));

    private static string NameOf(NullabilityInfo use)
    {
        Type type = Nullable.GetUnderlyingType(use.Type) ?? use.Type;
        string name = Keywords.GetValueOrDefault(type) ?? type.Name.Split('`')[0];
        string arguments = type.IsGenericType ? $"<{string.Join(", ", use.GenericTypeArguments.Select(NameOf))}>" : "";
        return $"{name}{arguments}{(use.ReadState == NullabilityState.Nullable ? "?" : "")}";
    }

    private static string NameInId(Type type)
    {
        string arguments = string.Join(',', type.GenericTypeArguments.Select(NameInId));
        return type.IsGenericType ? $"{type.Namespace}.{type.Name.Split('`')[0]}{{{arguments}}}" : type.FullName!;
    }
}

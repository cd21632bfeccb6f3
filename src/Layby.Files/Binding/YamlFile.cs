using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Binding;

/// <summary>Reads the YAML file of a scenario or a study.</summary>
internal static class YamlFile
{
    public static InputNode Read(string file, ReadContext context)
    {
        string text = TextDecoder.Decode(InputFile.Read(file, new SourceLocation(file), context), file, context);

        // Text copied from a web page may have no-break spaces, which YAML treats as letters.
        return YamlTreeParser.Parse(text.Replace('\u00A0', ' '), line => new SourceLocation(file, (int)line), context.Faults);
    }

    /// <summary>Nothing else is reported for another format, whose keys may mean other things.</summary>
    public static void RefuseOtherFormats(MappingNode root)
    {
        if (root["format"] is ScalarNode format && NumberKind.Parse(InputText.Normalise(format.Text)) != 1)
        {
            throw new InputException(format.Location.Fault(
                $"format is {Spelling.Quote(format.Text)}, but this version of Layby reads format 1.",
                "Write format: 1 or, if a newer Layby wrote the file, update Layby.",
                "format"));
        }
    }
}

using System.Globalization;
using System.Text;
using Layby.Cli;
using Layby.Cli.Display;

// Before anything is parsed: under a German locale, 1.5 would be read as 15.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

return (int)App.Run(args, Terminal.OfProcess());

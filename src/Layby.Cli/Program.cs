using System.Globalization;
using System.Text;
using Layby.Cli;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;

// Before anything is parsed: under a German locale, 1.5 would be read as 15.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

WarmUp.StartFor(args);
return (int)App.Run(args, Terminal.OfProcess());

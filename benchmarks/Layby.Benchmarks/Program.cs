using System.CommandLine;
using System.Globalization;
using Layby;
using Layby.Benchmarks;
using Layby.Benchmarks.Constants;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
RootCommand root = new("Measures Layby, and prints the tables that its manual quotes.")
{
    ObservedCommand.Create(), AccuracyCommand.Create(), RegimesCommand.Create(), ConstantsCommand.Create(),
    SoundnessCommand.Create(), SpeedCommand.Create(), ReleaseCommand.Create(),
};
try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (InputException input)
{
    Console.Error.WriteLine(input.Message);
    return 2;
}

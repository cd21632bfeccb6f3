using Layby.Formatting;
using Layby.Numerics;

namespace Layby.Validation;

/// <summary>Refuses work that will not fit in the memory that this process may use, before the time is spent on it.</summary>
internal static class MemoryLimit
{
    public const string FewerPairs = "Merge zones or leave out small OD pairs, or use fewer nodes, sites or day types.";
    public const string FewerChoices = "Use fewer sites, OD pairs, vehicle classes or day types.";

    private const double Gigabyte = 1 << 30;

    // Less than this is not worth asking the garbage collector about.
    private const double MinCheckedBytes = 32e6;

    // The collector needs room to work in.
    private const double UsableShare = 0.9;

    /// <summary>What to tell the user if memory runs out despite these checks.</summary>
    public static Fault OutOfMemoryError => new(
        "", $"Layby ran out of memory: this needs more than the {Gigabytes(AvailableBytes)} that it has.",
        "Use fewer sites, OD pairs, vehicle classes or day types, a longer method.step_min, or fewer --threads.");

    /// <summary>The machine's memory, or the container's share of it, or <c>DOTNET_GCHeapHardLimit</c>.</summary>
    private static double AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <param name="bytes">What is about to be allocated.</param>
    /// <param name="work">What it is for, as the subject of a sentence.</param>
    /// <param name="remedy">What to reduce.</param>
    /// <exception cref="InputException">It does not fit beside what is already in use.</exception>
    public static void Require(double bytes, string work, string remedy)
    {
        bool Fits(bool collect) => GC.GetTotalMemory(collect) + bytes <= UsableShare * AvailableBytes;
        if (bytes > MinCheckedBytes && !Fits(collect: false) && !Fits(collect: true))
        {
            // Rounded up, so that it always differs from the available memory.
            string needed = Gigabytes(((GC.GetTotalMemory(false) + bytes) / UsableShare) + (0.1 * Gigabyte));
            throw new InputException(new Fault(
                "", $"{work} would need {needed} of memory or more, and Layby has {Gigabytes(AvailableBytes)}.", remedy));
        }
    }

    /// <summary>As <see cref="Threads.Map"/>, but estimates from the first results whether the rest will fit.</summary>
    /// <param name="items">The items.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="build">Makes a result.</param>
    /// <param name="size">Of an item, in any unit in proportion to which its result grows.</param>
    /// <param name="bytes">What a result holds.</param>
    /// <param name="refusal">As for <see cref="Require"/>.</param>
    /// <param name="copies">How many such lists are to be built, this one included.</param>
    public static TResult[] Map<TItem, TResult>(
        IReadOnlyList<TItem> items, int? threads, Func<TItem, TResult> build, Func<TItem, double> size,
        Func<TResult, double> bytes, (string Work, string Remedy) refusal, int copies = 1)
    {
        (double sizeLeft, double sizeDone, double bytesDone) = (items.Sum(size), 0, 0);
        var results = new TResult[items.Count];
        TResult Build(int index)
        {
            TResult result = results[index] = build(items[index]);
            (double ownSize, double ownBytes) = (size(items[index]), bytes(result));
            lock (results)
            {
                (sizeLeft, sizeDone, bytesDone) = (sizeLeft - ownSize, sizeDone + ownSize, bytesDone + ownBytes);
                double bytesLeft = (copies * bytesDone * (1 + (sizeLeft / sizeDone))) - bytesDone;
                Require(bytesDone > MinCheckedBytes ? bytesLeft : 0, refusal.Work, refusal.Remedy);
            }

            return result;
        }

        // Neighbours in a list are often alike, so the first few would not be a fair sample.
        Threads.Map([.. Enumerable.Range(0, items.Count).OrderBy(LowDiscrepancy)], threads, Build, default);
        return results;
    }

    /// <summary>Steps of the golden ratio, any run of which is spread evenly from 0 to 1.</summary>
    public static double LowDiscrepancy(int index) => index * 0.6180339887498949 % 1;

    /// <summary>Whether an exception was caused by running out of memory.</summary>
    public static bool IsOutOfMemory(Exception? error) => error switch
    {
        null => false,
        OutOfMemoryException => true,
        AggregateException all => all.InnerExceptions.Any(IsOutOfMemory),
        _ => IsOutOfMemory(error.InnerException),
    };

    private static string Gigabytes(double bytes) => $"{NumberText.Fixed(bytes / Gigabyte, bytes < Gigabyte ? 2 : 1)} GB";
}

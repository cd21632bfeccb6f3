using CsCheck;

namespace Layby.Files.Tests;

internal static class Seeded
{
    /// <summary>The same cases on every run: CsCheck's own seed fixes only the first.</summary>
    public static void Each<T>(Gen<T> cases, int count, Action<T> test)
    {
        PCG random = new(1, 2026);
        for (int i = 0; i < count; i++)
        {
            test(cases.Generate(random, null, out _));
        }
    }
}

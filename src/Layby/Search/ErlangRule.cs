using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>The call-centre rule: size each site by Erlang C on its peak hour, so that 95 % wait at most 10 minutes.</summary>
internal static class ErlangRule
{
    private const double Minutes = 10, Share = 0.95;

    public static Allocation Plan(SearchRun run) => ProportionalRule.Sized(run, Chargers);

    public static int Chargers(double erlangs, double chargeMin)
    {
        double blocked = 1;
        for (int chargers = 1; ; chargers++)
        {
            // Erlang C follows from Erlang B, whose recursion cannot overflow.
            blocked = erlangs * blocked / (chargers + (erlangs * blocked));
            double waits = chargers * blocked / (chargers - (erlangs * (1 - blocked)));
            if (chargers > erlangs && waits * Math.Exp(-(chargers - erlangs) * Minutes / chargeMin) <= 1 - Share)
            {
                return chargers;
            }
        }
    }
}

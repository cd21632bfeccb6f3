using Layby.Domain.Plans;

namespace Layby.Formatting;

/// <summary>Quantities of equipment in words.</summary>
internal static class EquipmentWording
{
    extension(EquipmentType type)
    {
        /// <summary>As in "Mobile units" or "Extra grid connection, kW".</summary>
        public string HeadingWithUnit => type.IsCounted ? type.Heading : $"{type.Heading}, {type.Unit}";

        /// <summary>For a narrow column, as in "Mobile" or "Extra kW".</summary>
        public string ShortHeading => $"{type.Heading.Split(' ')[0]} {type.Unit}".TrimEnd();

        /// <summary>As in "3 fixed chargers" or "75 kW of grid connection".</summary>
        public string Described(double quantity) =>
            type.IsCounted ? Wording.Count((long)quantity, type.Noun) : $"{type.WithUnit(quantity)} of {type.Noun}";

        /// <summary>As in "3" or "75 kW".</summary>
        public string WithUnit(double quantity) => $"{NumberText.AsGiven(Math.Round(quantity, 1))} {type.Unit}".TrimEnd();
    }
}

# An invented road from a city south to the coast, on the first day of a holiday.
#
# The morning's rush to the coast needs more chargers than the service areas can hold, so mobile units have a part to
# play although each costs four times as much. To see what they are worth, plan again without them:
#
#   layby plan . --set mobile.max_ratio=0
#
# Prices, lives, power and the cost rates are those of the paper named in the nei-yi example. Everything else is ours.
format: 1
name: Holiday road to the coast
currency: CNY

road:
  interchanges:
    - {id: City, km: 0, lanes: 3}   # three lanes as far as the next interchange
    - {id: Airport, km: 40}
    - {id: Lakes, km: 130}
    - {id: Hills, km: 215}
    - {id: Coast, km: 300}
  lanes: 2
  speed_kmh: 100

sites: sites.csv              # max_fixed is the cap: all that a site's land and grid connection allow

demand:
  od: od.csv                  # most traffic heads for the coast
  per: day
  # Departures in each hour from midnight: nearly half of them between 08:00 and 12:00.
  profile: [2, 1, 1, 1, 3, 8, 18, 34, 52, 60, 56, 44, 32, 27, 25, 23, 21, 18, 14, 11, 8, 6, 4, 3]
  ev_share: 0.2

vehicles:
  - id: small
    share: 0.4
    battery_kwh: 45
    kwh_per_100km: 16
    soc: {mean: 0.8, sd: 0.15, min: 0.35, max: 1}   # most set out well charged
  - id: large
    share: 0.6
    battery_kwh: 75
    kwh_per_100km: 20
    soc: {mean: 0.8, sd: 0.15, min: 0.35, max: 1}

charging: {minutes: 25, cv: 0.45}

fixed: {kw: 160, price: 175000, life_years: 8, upkeep_per_day: 40}
mobile: {kw: 160, price: 700000, life_years: 5, upkeep_per_day: 200, cost_per_km: 3, max_ratio: 0.5}

costs: {time_per_hour: 25, anxiety_per_hour: 37.5, failure: 500, discount_rate: 0.08}

limits: {budget: 20000000, turned_away: 0.05}

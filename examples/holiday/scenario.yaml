# An invented road from a city south to the coast, over a year of ordinary days and holidays.
#
# A holiday brings 2.6 times the traffic, much of it in the morning, and every site's grid connection is limited. Are the extra
# cars best served by fixed chargers that are idle for the rest of the year, or by mobile units? Compare:
#
#   layby plan .
#   layby plan . --set mobile.max_ratio=0
#
# The price, life, power and upkeep of chargers and mobile units, and the cost rates, are those of the paper named in the
# nei-yi example. Everything else is ours.
format: 1
name: Holiday road to the coast
currency: CNY

road:
  interchanges:
    - {id: City, km: 0, lanes: 3, beyond_km: 20}   # three lanes to the next interchange; trips come from all over the city
    - {id: Airport, km: 40}
    - {id: Lakes, km: 130}
    - {id: Hills, km: 215}
    - {id: Coast, km: 300, beyond_km: 0}           # the road ends at the sea
  lanes: 2
  speed_kmh: 100

sites: sites.csv              # max_fixed is limited by the land, and max_grid_kw by the local grid

demand:
  od: od.csv                  # an ordinary day, the same in both directions
  per: day
  profile: [1, 1, 1, 1, 2, 4, 8, 12, 14, 14, 13, 12, 12, 13, 14, 15, 16, 16, 13, 9, 6, 4, 2, 1]   # departures by hour
  ev_share: 0.2
  day_cv: 0.1                 # days of one type differ too

days:
  - {id: ordinary, per_year: 345}
  - id: holiday
    per_year: 20
    spells: 5                 # five holidays of four days
    scale: 2.6
    profile: [2, 1, 1, 1, 3, 8, 18, 32, 44, 50, 48, 40, 34, 32, 32, 30, 27, 23, 18, 13, 9, 6, 4, 3]   # a morning rush

vehicles:
  - id: small
    share: 0.4
    battery_kwh: 45
    kwh_per_100km: 16
    soc: {mean: 0.8, sd: 0.15, min: 0.35, max: 1}   # most start well charged
    max_kw: 70
  - id: large
    share: 0.6
    battery_kwh: 75
    kwh_per_100km: 20
    soc: {mean: 0.8, sd: 0.15, min: 0.35, max: 1}
    charging_curve: [[0.1, 170], [0.5, 140], [0.8, 70]]   # kW at each state of charge

drivers: {drive_on_share: 0.5}

charging: {plug_min: 3, cv: 0.45, handover_min: 2.6}   # with no minutes, time follows from energy and power

fixed: {kw: 160, price: 175000, life_years: 8, upkeep_per_day: 40}
mobile:
  kw: 160
  price: 700000
  life_years: 5
  rent_per_day: 1000          # ours: about twice what a day of owning one costs
  upkeep_per_day: 200
  cost_per_km: 3
  max_ratio: 0.5
  battery_kwh: 200            # enough for a few cars; then it must recharge from the site's spare connection
grid: {price_per_kw: 800, life_years: 20}

costs: {time_per_hour: 25, anxiety_per_hour: 37.5, failure: 500, discount_rate: 0.08}

limits: {budget: 20000000, turned_away: 0.05}

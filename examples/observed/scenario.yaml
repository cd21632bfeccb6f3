# An invented road that has chargers already, with the sessions that they gave on eight dates. To fit the scenario to them, run:
#
#   layby calibrate . --plan built.csv --observed observed.csv --out fitted
#
# observed.csv is simulated, with other values than the guesses below. The manual's guide to calibration gives them.
format: 1
name: An observed road
currency: EUR

road:
  lanes: 2
  speed_kmh: 110
  beyond_km: 100              # a guess: how far trips go past each end

sites: sites.csv              # operator and restaurant are no keys of a site, but calibration uses them

demand:
  counts:                     # vehicles a day, both ways together
    - {km: 0, count: 26000}
    - {km: 70, count: 21000}
    - {km: 110, count: 38000} # a town
    - {km: 150, count: 22000}
    - {km: 240, count: 20000}
  mean_trip_km: 50
  long_trips: {mean_km: 300, share: 0.3}
  profile: [2, 1, 1, 1, 2, 5, 11, 17, 18, 15, 13, 13, 13, 14, 15, 17, 20, 20, 15, 11, 8, 6, 4, 3]
  ev_share: 0.08              # a guess
  day_cv: 0.1

vehicles:
  - {id: car, battery_kwh: 65, kwh_per_100km: 20, soc: {mean: 0.7, sd: 0.2, min: 0.2}}

charging: {minutes: 27, cv: 0.45, handover_min: 2.6}

fixed: {kw: 150, price: 60000, life_years: 10, upkeep_per_day: 10}

costs: {time_per_hour: 15, anxiety_per_hour: 20, failure: 200, discount_rate: 0.04}

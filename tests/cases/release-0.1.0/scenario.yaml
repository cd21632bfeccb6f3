format: 1
name: Saved by 0.1.0
currency: EUR
road:
  interchanges:
    - {id: West, km: 0}
    - {id: East, km: 190}
sites: sites.csv
demand:
  od:
    - {origin: West, destination: East, trips: 2000}
  profile: [1, 3, 4, 2]
  ev_share: 0.1
vehicles:
  - {id: car, battery_kwh: 60, kwh_per_100km: 20, soc: {mean: 0.5, sd: 0.05}}
charging: {cv: 0.4, plug_min: 2}
fixed: {kw: 150, price: 120000, life_years: 10, upkeep_per_day: 10}
mobile: {kw: 150, rent_per_day: 150, upkeep_per_day: 20, cost_per_km: 1, max_ratio: 1}
grid: {price_per_kw: 150, tariff_per_kwh: 0.2}
days:
  - {id: ordinary, per_year: 350}
  - {id: holiday, per_year: 15, spells: 3, scale: 2}
costs: {time_per_hour: 20, anxiety_per_hour: 30, failure: 300, discount_rate: 0.05}
limits: {turned_away: 0.05}

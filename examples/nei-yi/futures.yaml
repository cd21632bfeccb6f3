# Which single plan is best if the forecast may be wrong? The futures are invented. Run: layby study futures.yaml
format: 1
name: Nei-Yi Expressway, under three futures
scenario: scenario.yaml
set: {limits.turned_away: null}   # a limit would have to hold in every future, and so size the plan for the busiest
futures:
  - {id: slow, weight: 0.25, set: {demand.ev_share: 0.06}}
  - {id: as forecast, weight: 0.5}
  - {id: fast, weight: 0.25, set: {demand.ev_share: 0.16, vehicles.car.battery_kwh: 75}}
minimise: expected_cost       # or worst_regret

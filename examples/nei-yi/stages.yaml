# What should be built now, if EVs will triple by 2035? The forecast is invented. Run: layby study stages.yaml
format: 1
name: Nei-Yi Expressway, in three stages
scenario: scenario.yaml
set: {limits.turned_away: null}   # these budgets are too small to meet it
stages:                       # what a stage sets applies until a later one changes it
  - {year: 2027, budget: 6000000}
  - {year: 2031, budget: 6000000, set: {demand.ev_share: 0.2, fixed.price: 150000}}
  - {year: 2035, budget: 6000000, set: {demand.ev_share: 0.3, fixed.price: 130000}}
until: 2040

# What does more money buy, and how much does that depend on the share of EVs? Run: layby study sweep.yaml
format: 1
name: Nei-Yi Expressway, by budget and EV share
scenario: scenario.yaml
set: {limits.turned_away: null}   # a small budget could not meet it
vary:
  limits.budget: {from: 4000000, to: 12000000, step: 2000000}
  demand.ev_share: [0.1, 0.125, 0.15]

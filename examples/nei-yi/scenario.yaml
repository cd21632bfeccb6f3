# The Neijiang to Yibin (Nei-Yi) Expressway in Sichuan: the case in section 5 of "A Queuing-Network-Based Optimization
# Model for EV Charging Station Configuration in Highway Service Areas", Modelling 7(2), 46, 2026.
#
# "paper" marks a figure from the paper's text. "ours" marks an assumption: we did not have the paper's tables, so the
# positions, the OD pattern, the EV share and the upkeep are invented, as is every key left to its default.
# The results are therefore not the paper's, and must not be used for the real road.
format: 1
name: Nei-Yi Expressway, Neijiang to Yibin
currency: CNY

road:
  # paper: 135 km and 18 zones, from Sujiaqiao Interchange to Guanying Toll Station. ours: the km of zones 2 to 17.
  interchanges: interchanges.csv
  lanes: 2                    # paper: four lanes, dual carriageway
  speed_kmh: 100              # paper: designed for 100 to 120

# paper: Zigong North and Guanying have no chargers; Yibin East has four piles with eight guns; parking areas may be
#        equipped too.
# ours:  every km, and the three parking areas. A charger in Layby serves one car at a time, so Yibin East counts as 8,
#        one for each gun, all at full power and all on this carriageway. If two guns share one pile's power, 4 is nearer.
sites: sites.csv

demand:
  # paper: Neijiang to Yibin only; 1,571 in the peak hour, 17:00 to 18:00, of 9,843 a day. (It counts passenger car
  #        units, taken here as vehicles. Its AADT for the whole road, 17,642, is not needed.)
  # ours:  the split between pairs, in proportion to size × size × exp(-km / 100). Sizes are 8 for zones 1 and 18,
  #        3 for zones 6 and 15, 2 for their neighbours and 1 for the rest.
  od: od.csv
  per: peak_hour
  # Departures in each hour from midnight. paper: the 1,571 and the sum. ours: the other 23 hours.
  profile: [60, 40, 30, 30, 45, 90, 200, 380, 520, 560, 540, 490,
            450, 480, 530, 620, 860, 1571, 900, 540, 370, 260, 170, 107]
  ev_share: 0.1               # ours. With "at: first_site" below, it is the share of traffic that wants a charge

vehicles:
  - id: car
    share: 1
    battery_kwh: 60           # ours
    kwh_per_100km: 18         # ours
    soc: {mean: 0.3, sd: 0.1, min: 0.1, max: 0.5, at: first_site}   # paper

charging: {minutes: 20, cv: 0}   # paper: 20 minutes, taken as constant

fixed:
  kw: 160                     # paper
  price: 175000               # paper
  life_years: 8               # paper
  upkeep_per_day: 40          # ours

mobile:
  kw: 160                     # paper
  price: 700000               # paper
  life_years: 5               # paper
  cost_per_km: 3              # paper
  upkeep_per_day: 200         # ours
  max_ratio: 0.5              # ours

costs: {time_per_hour: 25, anxiety_per_hour: 37.5, failure: 500, discount_rate: 0.08}   # paper

limits:
  budget: 10000000            # paper
  turned_away: 0.05           # ours

# A small invented road. Replace its figures with your own, then run `layby check` and `layby plan` on this folder.
# Shares and states of charge run from 0 to 1. Any table can be written here, or in a CSV file in this folder.
format: 1
name: My corridor
currency: EUR                 # only a label: give every price below in it

road:                         # a two-way corridor
  interchanges:               # where traffic joins and leaves
    - {id: West, km: 0}
    - {id: Middle, km: 90}
    - {id: East, km: 200}
  lanes: 2                    # in each direction
  speed_kmh: 100
  beyond_km: 60               # the mean distance that trips drive past each end; 0 if they really end there

# The sites that have chargers, or could have them.
#   direction       increasing or decreasing km, or both where the carriageways share a site
#   existing        chargers already there; max_fixed includes them
#   waiting_bays    room for cars to queue; when these are full, drivers are turned away
#   attraction_min  the minutes by which drivers prefer a site, for its brand or food; `layby calibrate` fits it
sites: sites.csv

demand:
  od: od.csv                  # trips by all vehicles, fuel and electric
  per: day                    # or peak_hour
  # Weights of departures, hour by hour from midnight.
  profile: [2, 1, 1, 1, 2, 5, 11, 17, 18, 15, 13, 13, 13, 14, 15, 17, 20, 20, 15, 11, 8, 6, 4, 3]
  ev_share: 0.15
  day_cv: 0.1                 # how traffic varies from day to day: its standard deviation over its mean

vehicles:                     # classes of EV; their shares add up to 1
  - id: car
    share: 1
    battery_kwh: 60
    kwh_per_100km: 19
    soc: {mean: 0.75, sd: 0.2, min: 0.3, max: 1}   # state of charge (SOC) at the start of a trip
    exit_soc: 0.1             # the lowest SOC with which drivers will end it
    target_soc: 0.8           # the SOC at which a session ends

drivers:
  information: expected       # they know the usual waits; or live (roadside signs), or none
  when_full: leave            # at a full site with no other in range the trip fails; or spill (queue on the road)
  drive_on_share: 0.5         # the share who drive on, if they can, when they see a queue
  partial_charge_share: 0.3   # the share who take only what the trip needs

charging:
  minutes: 25                 # the mean length of a session
  cv: 0.45                    # its standard deviation as a share of that
  handover_min: 2.6           # a charger's idle time between one car and the next that was waiting

fixed: {kw: 150, price: 60000, life_years: 10, upkeep_per_day: 10}

# To consider mobile units (vehicles that carry a charger) too, remove the # below.
# mobile: {kw: 150, price: 150000, life_years: 6, upkeep_per_day: 120, cost_per_km: 1, max_ratio: 0.5}

costs:
  time_per_hour: 15           # a driver's time
  anxiety_per_hour: 20        # an hour with an almost empty battery
  failure: 200                # a trip that cannot be finished
  discount_rate: 0.04

limits:                       # each limit is optional
  budget: 2000000
  turned_away: 0.05           # the highest chance of finding a site full, at any site and time

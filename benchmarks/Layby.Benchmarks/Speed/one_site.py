"""The events engine's single site, in SimPy. Prints the seconds taken and the mean wait.

Usage: one_site.py DAYS CHARGERS WAITING_BAYS MINUTES CV ARRIVALS_IN_EACH_HOUR...
"""
import random
import sys
import time

import simpy

days, chargers, bays, minutes, cv, *hourly = map(float, sys.argv[1:])
dice = random.Random(1)
waits = []


def car(env, plugs):
    came = env.now
    with plugs.request() as turn:
        yield turn
        waits.append(env.now - came)
        yield env.timeout(dice.gammavariate(1 / cv**2, minutes * cv**2))


def traffic(env, plugs):
    for hour, cars in enumerate(hourly):
        end = 60 * (hour + 1)
        while env.now + (gap := dice.expovariate(cars / 60)) < end:
            yield env.timeout(gap)
            if plugs.count + len(plugs.queue) < chargers + bays:
                env.process(car(env, plugs))
        yield env.timeout(end - env.now)


started = time.perf_counter()
for _ in range(int(days)):
    day = simpy.Environment()
    day.process(traffic(day, simpy.Resource(day, int(chargers))))
    day.run()
print(time.perf_counter() - started, sum(waits) / len(waits))

"""The 3031-day zigzag with its running total in kanon. Prints the total, and the seconds that the loop took."""

import time

from kanon.units import Sexagesimal

least, most, step = Sexagesimal("11;42,10,37"), Sexagesimal("14;38,59,7"), Sexagesimal("0;12,50")
began = time.perf_counter()
speed, total, rising = least, Sexagesimal("0"), True
for _ in range(3031):
    print(speed, total)
    total += speed
    speed = speed + step if rising else speed - step
    if speed > most or speed < least:
        speed, rising = (most + most if rising else least + least) - speed, not rising
print(total, time.perf_counter() - began, sep="\n")

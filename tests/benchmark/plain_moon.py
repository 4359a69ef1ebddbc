"""The Standard Lunar Scheme in scaled integers, with no language and no checks: the yardstick for a long table.

Usage: plain_moon.py ROWS. It prints the rows of `interpret moon_standard --era Augustus --format csv`.
"""

import sys

SIGNS = ["Ari", "Tau", "Gem", "Cnc", "Leo", "Vir", "Lib", "Sco", "Sgr", "Cap", "Aqr", "Psc"]
MONTHS = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII"]
UNIT = 60**4


def scaled(whole, *places):
    return whole * UNIT + sum(place * 60 ** (3 - i) for i, place in enumerate(places))


def text(value):
    whole, rest = divmod(value, UNIT)
    places = []
    while rest:
        place, rest = divmod(rest * 60, UNIT)
        places.append(str(place))
    return f"{whole};{','.join(places)}" if places else str(whole)


def quoted(cell):
    return f'"{cell}"' if "," in cell else cell


def lines(count):
    least, most, step = scaled(11, 42, 10, 37), scaled(14, 38, 59, 7), scaled(0, 12, 50)
    speeds, speed = [], least
    for _ in range(3031):
        speeds.append(speed)
        speed += step
        if not least <= speed <= most:
            speed, step = 2 * (most if step > 0 else least) - speed, -step
    short, long = speeds[:248], speeds[:248] + speeds[-55:]
    cycle = short * 11 + long
    longitude, latitude, node = scaled(132, 34, 40, 38), scaled(23, 36, 37, 45, 45), scaled(0, 3, 10, 49, 15)
    for row in range(count):
        year, day = divmod(97 * 365 + 292 + row, 365)
        sign, degrees = divmod(longitude, 30 * UNIT)
        yield (
            f"Augustus {year} {MONTHS[day // 30]} {day % 30 + 1},"
            f"{quoted(f'{SIGNS[sign]} {text(degrees)}')},{quoted(text(latitude))}\n"
        )
        motion = cycle[row % 3031]
        longitude = (longitude + motion) % (360 * UNIT)
        latitude = (latitude + (motion + node) // 15) % (24 * UNIT)


if __name__ == "__main__":
    sys.stdout.writelines(lines(int(sys.argv[1])))

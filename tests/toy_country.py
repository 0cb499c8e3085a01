"""A country whose results can be worked out by hand, and in which every name is an awkward one.

It cooks with 5 GJ a year, on fuels of 10 MJ/kg. A stove of 50% burns 1,000 kg.

    fuel     efficiency   feedstock   processing   climate
    plain    50%          2,000       -500         1,500
    double   25%          4,000       -1,000       3,000
    sink     50%          0           -500         -500
    clean    50%          0           0            0
"""

NAMES = {"plain": "<script>", "double": "=1+1", "sink": "[red]", "clean": "50% & more_"}
#: Markup of every output at once, for the country, stove, process, indicator and source.
MIXED = '=1+1 </script><script>alert(1)</script> [red] 50% & more_ |*x*| {{7*7}} "q" $a^b$ #'
FUELS = ",".join(NAMES)
CLIMATE = {"plain": 1500, "double": 3000, "sink": -500, "clean": 0}


def _fuel(key, efficiency, inputs):
    return f"""
[fuels.{key}]
name = '{NAMES[key]}'
kind = "toy"
source = "toy_source"
everywhere = false
stove = "toy_stove"
efficiency = {efficiency}
heating_value = 10
inputs = {{ {inputs} }}
"""


TOML = f"""
[sources.toy_source]
citation = '{MIXED}'

[indicators.toy_score]
name = '{MIXED}'
unit = "=<b>&%"
factors = {{ co2_fossil = 0.001 }}

[stoves.toy_stove]
name = '{MIXED}'
burns = ["toy"]
efficiency = 0.5

[processes.toy_pit]
name = '{MIXED}'
unit = "kg"
stage = "feedstock"
flows.co2_fossil = 2
gaps.ch4_fossil = '{MIXED}'

[processes.toy_works]
name = "Capture"
unit = "kg"
stage = "processing"
flows.co2_fossil = -0.5

[countries.TOY]
name = '{MIXED}'
like = "Kenya"
extra_fuels = ["plain", "double", "sink", "clean"]
values.cooking_energy = 5
{_fuel("plain", 0.5, "toy_pit = 1, toy_works = 1")}
{_fuel("double", 0.25, "toy_pit = 1, toy_works = 1")}
{_fuel("sink", 0.5, "toy_works = 1")}
{_fuel("clean", 0.5, "")}
"""


def write(folder):
    path = folder / "toy.toml"
    path.write_text(TOML, encoding="utf-8")
    return path

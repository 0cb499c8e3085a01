"""A country's findings in plain words. Every figure and every verdict is computed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fuelcycle.analysis.scanning import Contest
from fuelcycle.analysis.solved import listed
from fuelcycle.brief.study import CLEAR, CountryStudy, Study
from fuelcycle.display.document import significant

RULE = (
    f"One fuel is called clearly lower than another if it is lower in at least {CLEAR:.0%} of the "
    "simulations, which vary every uncertain figure. Anything less is too close to call."
)

#: The fuels that programmes set out to replace.
_TRADITIONAL = ("firewood", "charcoal")
#: An indicator that gets a finding of its own, beside the leading one.
_AIR = "particulate_matter"


@dataclass(frozen=True)
class Finding:
    topic: str
    text: str


def verdict(study: Study, contest: Contest) -> str:
    """Where fNRB puts one fuel against another, as a sentence."""
    fuel, rival = (study.fuels_named([key]) for key in contest.fuels)
    values = listed([significant(each.value, 2) for each in contest.crossings])
    if len(contest.crossings) == 1:
        side = "below" if contest.crossings[0].below == contest.fuels[0] else "above"
        return f"The result for {fuel} is lower than for {rival} only if fNRB is {side} {values}."
    if contest.crossings:
        return f"The ranking of {fuel} and {rival} turns at an fNRB of {values}."
    relation = {"": "the same as", contest.fuels[0]: "lower than"}.get(contest.lower, "higher than")
    return f"The result for {fuel} is {relation} for {rival} at any fNRB."


@dataclass(frozen=True)
class _Writer:
    study: Study
    country: CountryStudy

    def names(self, fuels: Sequence[str]) -> str:
        return self.study.fuels_named(fuels)

    def figure(self, fuel: str, key: str) -> str:
        return significant(self.country.result.total(fuel, key))

    def extremes(self, key: str) -> Iterator[Finding]:
        run, country = self.study.run, self.country
        ranked = country.result.ranked(key)
        low, high = ranked[0], ranked[-1]
        unit = f"{run.unit(key)} {run.scenario.functional_unit}"
        if len(ranked) == 1:
            _, least, _, most = map(significant, country.summary.of(low, key))
            text = f"Cooking with {self.names([low])} comes to {self.figure(low, key)} {unit}"
            text += f" (95% interval {least} to {most})."
        elif country.result.total(low, key) == country.result.total(high, key):
            text = f"Every fuel comes to {self.figure(low, key)} {unit}."
        else:
            text = (
                f"Results run from {self.figure(low, key)} {unit} for {self.names([low])} to "
                f"{self.figure(high, key)} for {self.names([high])}. {self.standing(key, 'lowest')}"
            )
            text += f" {self.standing(key, 'highest')}" * (len(ranked) > 2)
        yield Finding(country.system.dataset.indicators[key].name, text)

    def standing(self, key: str, end: str) -> str:
        """Which fuels the draws leave in the running for the lowest, or for the highest."""
        country, step = self.country, 1 if end == "lowest" else -1
        ranked = country.result.ranked(key)[::step]

        def ahead(*pair: str) -> bool:
            first, second = pair[::step]
            return country.clearly_lower(first, second, key)

        running = [fuel for fuel in ranked if not any(ahead(other, fuel) for other in ranked)]
        if len(running) == 1:
            running += country.too_close(running[0], key)
        if len(running) == 1:
            return f"The {end} is clearly {self.names(running)}."
        return f"The {end} is too close to call between {self.names(running)}."

    def switches(self, key: str) -> Iterator[Finding]:
        country, ranked = self.country, self.country.result.ranked(key)
        for old in (fuel for fuel in _TRADITIONAL if fuel in ranked and len(ranked) > 2):
            lower = [fuel for fuel in ranked if country.clearly_lower(fuel, old, key)]
            higher = [fuel for fuel in ranked if country.clearly_lower(old, fuel, key)]
            close = country.too_close(old, key)
            target = "any of the other fuels" if len(lower) == len(ranked) - 1 else self.names(lower)
            subject = (
                f"{self.study.indicator_named(key)}, now {self.figure(old, key)} {self.study.run.unit(key)}"
            )
            sentences = [
                f"The result for {subject}, clearly falls with {target}."
                if lower
                else f"No fuel clearly lowers the result for {subject}.",
                *[f"It is too close to call for {self.names(close)}."] * bool(close),
                *[f"It clearly rises with {self.names(higher)}."] * bool(higher),
            ]
            yield Finding(f"Switching from {self.names([old])}", " ".join(sentences))

    def renewability(self, key: str) -> Iterator[Finding]:
        contests = [each for each in self.country.contests if each.indicator == key]
        contests = [each for each in contests if each.fuels[1] == contests[0].fuels[1]]
        if shown := [each for each in contests if each.fuels[0] in _TRADITIONAL] or contests[:2]:
            start = (
                "This brief takes the share of harvested wood that does not grow back (fNRB) as "
                f"{self.country.system.point['fnrb']:.3g}."
            )
            verdicts = [verdict(self.study, each) for each in shown]
            end = f"That is for {self.study.indicator_named(key)}, on central values."
            yield Finding("Whether wood grows back", " ".join([start, *verdicts, end]))

    def trade_offs(self, key: str) -> Iterator[Finding]:
        """Fuels in the better half on one indicator that are the worst on another."""
        result = self.country.result
        better = result.ranked(key)[: len(result.system.fuels) // 2]
        worst: dict[str, list[str]] = {}
        for other in self.study.run.indicators:
            *rest, last = result.ranked(other)
            if last in better and result.total(last, other) > result.total(rest[-1], other):
                worst.setdefault(last, []).append(self.study.indicator_named(other))
        if worst:
            each = [f"{self.names([fuel])} on {listed(names)}" for fuel, names in worst.items()]
            yield Finding(
                "Trade-offs",
                f"A fuel that does well on {self.study.indicator_named(key)} can have the highest central "
                f"value elsewhere: {'; '.join(each)}.",
            )

    def cost(self) -> Iterator[Finding]:
        costs, priced = self.country.costs, self.country.priced()
        if not priced:
            yield Finding("Cost", "There is no price for any of these fuels, so no cost can be given.")
            return
        (cheapest, least), (dearest, most) = next(iter(priced.items())), next(reversed(priced.items()))
        unit = f"US dollars of {self.study.pricing.usd_year} {self.study.run.scenario.functional_unit}"
        text = f"Cooking with {self.names([cheapest])} costs {significant(least)} {unit}"
        text += (
            f", and with {self.names([dearest])}, the dearest, {significant(most)}."
            if len(priced) > 1
            else "."
        )
        text += f" There is a price for {len(priced)} of the {len(costs)} fuels." * (len(priced) < len(costs))
        if doubtful := [fuel for fuel in priced if costs[fuel].weakness]:
            text += f" The price is doubtful for {self.names(doubtful)}."
        yield Finding("Cost", text)

    def cautions(self, key: str) -> Iterator[Finding]:
        country, system = self.country, self.country.system
        ranked, sentences = country.result.ranked(key), []
        if system.country.tier != "studied":
            sentences.append(f"This is a {system.country.description}.")
        caveats = {fuel: country.result.caveats[fuel, key] for fuel in ranked}
        if weak := [fuel for fuel in ranked if caveats[fuel].weak]:
            which = self.names(weak) if len(weak) < 4 else f"{len(weak)} of the {len(ranked)} fuels"
            sentences.append(f"On {self.study.indicator_named(key)}, doubtful figures weigh on {which}.")
        if gapped := [fuel for fuel in ranked if caveats[fuel].gaps]:
            sentences.append(f"Figures are missing for {self.names(gapped)}, and no interval covers that.")
        for fuel in ranked:
            _, low, median, high = country.summary.of(fuel, key)
            total = country.result.total(fuel, key)
            if not low - 1e-9 * abs(total) <= total <= high + 1e-9 * abs(total):
                sentences.append(
                    f"The central value for {self.names([fuel])}, {significant(total)}, lies outside its own "
                    f"95% interval of {significant(low)} to {significant(high)}; the median is "
                    f"{significant(median)}."
                )
        if sentences:
            yield Finding("Read with care", " ".join(sentences))


def findings(study: Study, country: CountryStudy) -> list[Finding]:
    writer, lead = _Writer(study, country), study.lead
    air = writer.extremes(_AIR) if _AIR in study.run.indicators[1:] else ()
    return [
        *writer.extremes(lead),
        *writer.switches(lead),
        *writer.renewability(lead),
        *air,
        *writer.trade_offs(lead),
        *writer.cost(),
        *writer.cautions(lead),
    ]

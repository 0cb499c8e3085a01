// The reader's choices, and the controls that change them.

const byId = (id) => document.getElementById(id);
const everyOne = (selector) => document.querySelectorAll(selector);

/** Each country keeps its own fNRB and efficiencies. */
const valuesOf = new Map(data.countries.map((country) => [country, { ...country.start }]));
const unticked = new Set();

const chosenCountry = () => data.countries[byId("country").selectedIndex];
const chosenIndicator = () => data.indicators[byId("indicator").selectedIndex];
const chosenFuels = () => data.fuels.filter(({ id }) => !unticked.has(id));

/** Each slider, the parameter that it now sets, and what it shows for a value of 1. */
const sliders = [
  { id: "fnrb", parameter: () => "fnrb", scale: 1 },
  { id: "efficiency", parameter: () => `${byId("stove").value}.efficiency`, scale: 100 },
];

function fill(select, choices) {
  const kept = select.value;
  select.replaceChildren(...choices.map(({ id, name }) => element("option", { value: id }, name)));
  if (choices.some(({ id }) => id === kept)) select.value = kept;
}

function hint(country, name) {
  const start = `Starting value: ${settingText(country.start, name)}.`;
  if (country.locked.includes(name)) {
    return `${start} Locked: this page cannot follow a formula in the data. Use fuelcycle compare --set ${name}=VALUE.`;
  }
  return country.movable.includes(name) ? start : `${start} None of these fuels depends on it.`;
}

/** Put the current values in the sliders and their boxes, except the box being typed in. */
function showSliders(typing) {
  const country = chosenCountry();
  for (const { id, parameter, scale } of sliders) {
    for (const input of [byId(id), byId(`${id}-number`)]) {
      if (input !== typing) input.value = tidy(scale * valuesOf.get(country)[parameter()]);
      input.disabled = !country.movable.includes(parameter());
    }
    byId(`${id}-hint`).textContent = hint(country, parameter());
  }
}

function showFuels() {
  const fuels = data.fuels.filter((fuel) => has(chosenCountry(), fuel));
  const boxes = fuels.map(({ id, name }) => {
    const box = element("input", { type: "checkbox", value: id });
    box.checked = !unticked.has(id);
    return element("label", {}, box, name);
  });
  byId("fuels").replaceChildren(...boxes);
  fill(byId("stove"), fuels);
}

/** Draw every country, since print shows them all; on screen the others are put away. */
function showResults() {
  const [country, indicator, fuels] = [chosenCountry(), chosenIndicator(), chosenFuels()];
  const views = data.countries.map((each) => countryView(each, valuesOf.get(each), fuels, indicator));
  byId("views").replaceChildren(...views);
  const several = data.countries.length > 1 && fuels.length;
  byId("across").replaceChildren(...(several ? acrossView(valuesOf, fuels, indicator) : []));
  for (const part of everyOne("[data-country]")) part.classList.toggle("away", part.dataset.country !== country.id);
  for (const part of everyOne("[data-indicator]")) part.hidden = part.dataset.indicator !== indicator.id;
  for (const row of everyOne("[data-fuel]")) row.hidden = unticked.has(row.dataset.fuel);
  for (const each of data.countries) {
    const moved = changed(each, valuesOf.get(each)).length > 0;
    for (const notice of everyOne(`[data-country="${each.id}"] .held`)) notice.hidden = !moved;
  }
  const results = ranked(country, valuesOf.get(country), fuels, indicator);
  const ends = [results[0], results.at(-1)].map((each) => each && `${each.fuel.name}, ${significant(each.total)}`);
  byId("status").textContent = results.length ? `From ${ends[0]}, to ${ends[1]} ${indicator.unit}.` : "No fuel.";
  byId("download").disabled = !results.length;
}

function showAll() {
  showFuels();
  showSliders();
  showResults();
}

function move({ id, parameter, scale }, input) {
  if (!input.validity.valid) {
    byId(`${id}-hint`).textContent = `Enter a number from ${input.min} to ${input.max}.`;
    return;
  }
  const country = chosenCountry();
  const [value, start] = [tidy(input.valueAsNumber / scale), country.start[parameter()]];
  valuesOf.get(country)[parameter()] = value === tidy(start) ? start : value;
  showSliders(input);
  showResults();
}

function download() {
  const country = chosenCountry();
  const file = new Blob([csv(country, valuesOf.get(country), chosenFuels())], { type: "text/csv" });
  const link = element("a", { href: URL.createObjectURL(file), download: `fuelcycle-${country.id}.csv` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function reset() {
  for (const country of data.countries) valuesOf.set(country, { ...country.start });
  unticked.clear();
  showAll();
}

fill(byId("country"), data.countries);
fill(byId("indicator"), data.indicators);
byId("country").addEventListener("change", showAll);
byId("indicator").addEventListener("change", showResults);
byId("stove").addEventListener("change", () => showSliders());
byId("fuels").addEventListener("change", ({ target }) => {
  if (target.checked) unticked.delete(target.value);
  else unticked.add(target.value);
  showResults();
});
for (const slider of sliders) {
  for (const input of [byId(slider.id), byId(`${slider.id}-number`)]) {
    input.addEventListener("input", () => move(slider, input));
    input.addEventListener("change", () => showSliders()); // an entry out of range gives way to the value in use
  }
}
byId("download").addEventListener("click", download);
byId("reset").addEventListener("click", reset);
showFuels();
// The stove worth trying first is that of the highest fuel.
byId("stove").value = ranked(chosenCountry(), chosenCountry().start, data.fuels, chosenIndicator()).at(-1).fuel.id;
showAll();

// Last, so that a browser which stumbles on any of the above keeps the still page.
for (const part of everyOne(".live")) part.hidden = false;
byId("still").hidden = true;

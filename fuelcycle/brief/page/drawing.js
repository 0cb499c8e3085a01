// Charts and tables as elements. Names only ever become text nodes, so they cannot become markup.

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const capital = (word) => word[0].toUpperCase() + word.slice(1);

const heading = (title, unit) => [element("h3", {}, title), element("p", { class: "unit" }, unit)];

/** Round values between `low` and `high`, about `count` of them. */
function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= 0.999 * rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => tidy((first + n) * step) + 0);
}

/** Bars stacked by stage. Negative parts go left of zero, and a diamond marks the net total. */
function bars(results) {
  const low = Math.min(0, ...results.map(({ parts }) => sum(parts.filter((part) => part < 0))));
  const top = Math.max(0, ...results.map(({ parts }) => sum(parts.filter((part) => part > 0))));
  const high = top === low ? 1 : top;
  const percent = (value) => (100 * (value - low)) / (high - low);
  const span = (kind, start, end = start) =>
    element("i", { class: kind, style: `left:${percent(start)}%;width:${percent(end) - percent(start)}%` });
  const marks = ticks(low, high, matchMedia("screen and (max-width: 44rem)").matches ? 3 : 7);
  const row = (attributes, label, drawn) =>
    element("li", attributes, element("span", { class: "label" }, label), element("span", { class: "track" }, ...drawn));
  const rows = results.map((each) => {
    const parts = each.parts.map((part, stage) => {
      const start = sum(each.parts.slice(0, stage).filter((earlier) => earlier * part > 0));
      return span(data.stages[stage], Math.min(start, start + part), Math.max(start, start + part));
    });
    const end = sum(each.parts.filter((part) => part > 0));
    const figure = element("b", { style: `left:${percent(end)}%` }, significant(each.total) + each.mark);
    const grid = marks.map((mark) => span("grid", mark));
    const drawn = [...grid, ...parts, span("zero", 0), span("net", each.total), figure];
    return row({ "data-bar": each.fuel.id }, each.fuel.name, drawn);
  });
  const tickText = (mark) =>
    mark && Math.abs(mark) < 1e-4 ? mark.toExponential() : mark.toLocaleString("en-US", { maximumFractionDigits: 8 });
  const labels = marks.map((mark) => element("span", { style: `left:${percent(mark)}%` }, tickText(mark)));
  return element("ul", { class: "rows" }, ...rows, row({ class: "axis", "aria-hidden": true }, "", labels));
}

function stageKey() {
  const entry = (kind, name) => element("span", {}, element("i", { class: kind }), name);
  const stages = data.stages.map((stage) => entry(stage, capital(stage)));
  return element("p", { class: "key", "aria-hidden": true }, ...stages, entry("net", "Net total"));
}

/** A figure's cell. Given the largest magnitude of its column, it is shaded by its share of that. */
function cell(value, mark = "", largest = 0) {
  const made = element("td", { "data-value": value }, significant(value), element("span", { class: "mark" }, mark));
  const colour = value < 0 ? "33, 102, 172" : "214, 120, 30";
  if (largest) made.style.background = `rgba(${colour}, ${(0.55 * Math.abs(value)) / largest})`;
  return made;
}

/** `headers` holds a name, or a name and a unit, for each column; `rows` holds [fuel, cells]. */
function table(kind, label, headers, rows) {
  const head = [["Fuel"], ...headers].map(([name, unit]) =>
    element("th", { scope: "col" }, name, unit ? element("small", {}, unit) : ""),
  );
  const body = rows.map(([fuel, cells]) =>
    element("tr", { "data-row": fuel.id }, element("th", { scope: "row" }, fuel.name), ...cells),
  );
  return element(
    "div",
    { class: `scroll ${kind}`, role: "region", tabindex: 0, "aria-label": label },
    element("table", {}, element("thead", {}, element("tr", {}, ...head)), element("tbody", {}, ...body)),
  );
}

function stageTable(country, values, results) {
  const headers = [["Total"], ...data.stages.map((stage) => [capital(stage)]), ["Stove efficiency"]];
  const rows = results.map(({ fuel, parts, total, mark }) => {
    const efficiency = element("td", {}, settingText(values, `${fuel.id}.efficiency`));
    return [fuel, [cell(total, mark), ...parts.map((part) => cell(part)), efficiency]];
  });
  return table("stages", `${country.name}: by stage`, headers, rows);
}

function indicatorTable(country, values, results) {
  const columns = data.indicators.map((indicator) => {
    const column = results.map(({ fuel }) => result(country, values, fuel, indicator));
    const largest = Math.max(...column.map(({ total }) => Math.abs(total)));
    return column.map(({ total, mark }) => cell(total, mark, largest));
  });
  const headers = data.indicators.map(({ short, unit }) => [short, unit]);
  const rows = results.map(({ fuel }, row) => [fuel, columns.map((column) => column[row])]);
  return table("indicators", `${country.name}: every indicator`, headers, rows);
}

const settingText = (values, name) =>
  name === "fnrb" ? `${Number(values[name].toPrecision(4))}` : `${Number((100 * values[name]).toPrecision(4))}%`;

/** What the reader has changed, in words; empty if nothing. */
function changesText(country, values) {
  const label = (name) =>
    name === "fnrb" ? "fNRB" : `${data.fuels.find(({ id }) => name === `${id}.efficiency`).name} stove`;
  return changed(country, values)
    .map((name) => `${label(name)} ${settingText(values, name)} (was ${settingText(country.start, name)})`)
    .join("; ");
}

function countryView(country, values, fuels, indicator) {
  const results = ranked(country, values, fuels, indicator);
  const view = element("div", { "data-country": country.id });
  if (!results.length) {
    view.append(element("p", {}, `${country.name}: tick at least one fuel to see its results.`));
    return view;
  }
  const changes = changesText(country, values);
  const unit = `${indicator.unit} ${data.per}`;
  const caption = heading(`${country.name}: ${indicator.name}`, `${unit}, at an fNRB of ${settingText(values, "fnrb")}`);
  const notice = changes ? element("p", { class: "changed" }, `Changed from the starting values: ${changes}.`) : "";
  view.append(
    element("figure", {}, element("figcaption", {}, ...caption), stageKey(), bars(results), notice),
    ...heading(`${country.name}: ${indicator.name} by stage`, unit),
    stageTable(country, values, results),
    ...heading(`${country.name}: every indicator`, `Totals ${data.per}. Darker is more, within each column; blue is negative.`),
    indicatorTable(country, values, results),
    element("p", { class: "note" }, "To get these figures: ", element("code", {}, command(country, values))),
  );
  return view;
}

/** The countries side by side, each at its own current values. */
function acrossView(valuesOf, fuels, indicator) {
  const columns = data.countries.map((country) => ranked(country, valuesOf.get(country), fuels, indicator));
  const largest = Math.max(...columns.flat().map(({ total }) => Math.abs(total)));
  const rows = [...new Set(columns.flat().map(({ fuel }) => fuel))].map((fuel) => [
    fuel,
    columns.map((column) => {
      const found = column.find((each) => each.fuel === fuel);
      return found ? cell(found.total, found.mark, largest) : element("td", {}, "no inventory");
    }),
  ]);
  const headers = data.countries.map((country) => {
    const values = valuesOf.get(country);
    return [country.name, `fNRB ${settingText(values, "fnrb")}${changed(country, values).length ? ", changed" : ""}`];
  });
  const unit = `${indicator.unit} ${data.per}`;
  return [...heading(`${indicator.name} by country`, unit), table("countries", "By country", headers, rows)];
}

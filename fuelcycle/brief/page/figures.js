// The brief's arithmetic. `values` holds a country's fNRB and efficiencies, under their --set names.

const data = JSON.parse(document.getElementById("data").textContent);

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** One fuel's result: each stage is a + b f + (c + d f) / e, as response.py fits and verifies it. */
function result(country, values, fuel, indicator) {
  const { stages, mark, caveat } = country.fuels[fuel.id].indicators[indicator.id];
  const [f, e] = [values.fnrb, values[`${fuel.id}.efficiency`]];
  const parts = stages.map(([a, b, c, d]) => a + b * f + (c + d * f) / e);
  return { fuel, parts, total: sum(parts), mark, caveat };
}

const has = (country, fuel) => Object.hasOwn(country.fuels, fuel.id);

/** The results of those `fuels` that the country has, lowest first. */
function ranked(country, values, fuels, indicator) {
  return fuels
    .filter((fuel) => has(country, fuel))
    .map((fuel) => result(country, values, fuel, indicator))
    .sort((first, second) => first.total - second.total);
}

/** Three significant figures, written as the command line writes them. */
function significant(value) {
  if (value === 0) return "0";
  const [digits, power] = value.toExponential(2).split("e");
  const exponent = Number(power);
  if (exponent <= -5 || exponent >= 12) return `${digits}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  const decimals = Math.max(2 - exponent, 0);
  const style = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return Number(`${digits}e${power}`).toLocaleString("en-US", style);
}

/** A number without the noise of binary fractions: 0.57 * 100 is 57. */
const tidy = (value) => Number(value.toPrecision(12));

/** The names of the values that the reader has moved. */
const changed = (country, values) => country.movable.filter((name) => values[name] !== country.start[name]);

/** The command that gives the figures now on the page. */
function command(country, values) {
  const settings = { ...country.command.settings };
  for (const name of changed(country, values)) settings[name] = values[name];
  const sets = Object.entries(settings).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const quoted = (word) => (/^[\w.,=/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return [...country.command.words, ...sets].map(quoted).join(" ");
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
function csvCell(cell) {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Every indicator of the chosen fuels at full precision, in the columns of `compare` and then some. */
function csv(country, values, fuels) {
  const header = ["country", "fuel", "indicator", "stage", "value", "unit", ...data.contextColumns, "caveat"];
  const rows = [[...header, "efficiency", ...data.stages, "country_name", "fuel_name", "indicator_name"]];
  for (const indicator of data.indicators) {
    for (const { fuel, parts, total, caveat } of ranked(country, values, fuels, indicator)) {
      const context = country.fuels[fuel.id].context.map((cell, column) =>
        data.contextColumns[column] === "fnrb" ? values.fnrb : cell,
      );
      rows.push([
        ...[country.id, fuel.id, indicator.id, "total", total, indicator.unit, ...context, caveat],
        ...[values[`${fuel.id}.efficiency`], ...parts, country.name, fuel.name, indicator.name],
      ]);
    }
  }
  const text = rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
  return /[^\x00-\x7f]/.test(text) ? `\ufeff${text}` : text; // Excel reads UTF-8 only after this mark
}

// What the page fetches only when it is asked for: a figure's values, the points, and logs.
const MAX_ROWS = 300;
const order = { column: -1, sign: 1 };
let drawnAt, points, hints;

async function showHint({ target, pageX, pageY, offsetX, offsetY }, index) {
  const values = await (hints[index] ??= fetch(address("values", { index })).then((answer) => answer.json()).catch(() => []));
  const distance = ([x, y]) => Math.hypot(x * target.width - offsetX, y * target.height - offsetY);
  const nearest = values.reduce((best, value) => (distance(value) < distance(best) ? value : best), [9, 9, ""]);
  const hint = byId("hint");
  Object.assign(hint, { hidden: distance(nearest) > 30 || !target.matches(":hover"), textContent: nearest[2] });
  hint.style.left = `${Math.min(pageX + 14, document.body.clientWidth - hint.offsetWidth)}px`;
  hint.style.top = `${pageY + 14}px`;
}

// A comparison such as "c > 0.5", or else text that any cell may hold.
function condition(text) {
  const [, name, sign, wanted] = text.match(/^(.+?)\s*(<=|>=|!=|==?|<|>)\s*(.+)$/) ?? [];
  const column = points.columns.indexOf(name);
  if (column < 0) return (row) => row.some((cell) => `${cell ?? ""}`.includes(text));

  const holds = (cell, value) =>
    sign === "!=" ? cell !== value : cell === value ? sign.includes("=") : sign.includes(cell < value ? "<" : ">");
  return ({ [column]: cell }) => cell !== null && holds(cell, typeof cell === "number" ? Number(wanted) : wanted);
}

function listPoints() {
  if (!points) return;
  const conditions = byId("filter").value.split(",").map((text) => condition(text.trim()));
  const rows = points.rows.filter((row) => conditions.every((holds) => holds(row)));
  const compare = (a, b) => (a === null) - (b === null) || order.sign * ((a > b) - (a < b));
  rows.sort((a, b) => compare(a[order.column], b[order.column]));
  const brief = (cell) => `${typeof cell === "number" && !Number.isInteger(cell) ? +cell.toPrecision(6) : (cell ?? "")}`;
  fill("points", rows.slice(0, MAX_ROWS).map((row) => row.map(brief)));

  const sample = points.rows.length < points.points ? `, sampled from ${count(points.points)}` : "";
  const cut = rows.length > MAX_ROWS ? `; the first ${MAX_ROWS} are shown` : "";
  say("matching", `${count(rows.length)} of ${count(points.rows.length)} points${sample}${cut}`);
  for (const header of byId("columns").cells)
    header.ariaSort = header.cellIndex !== order.column ? null : order.sign > 0 ? "ascending" : "descending";
}

function sortBy(column) {
  Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
  listPoints();
}

async function fetchPoints() {
  if (!byId("listing").open) return;
  points = await fetch(address("points")).then((answer) => answer.json()).catch(() => points);
  const header = (name, column) => element("th", {}, element("button", { onclick: () => sortBy(column) }, name));
  if (points && points.columns.join("") !== byId("columns").textContent)
    byId("columns").replaceChildren(...points.columns.map(header));
  listPoints();
}

async function showLog({ target: { value: index } }) {
  const log = await fetch(address("log", { index })).then((answer) => answer.text()).catch(() => "The run has ended.");
  Object.assign(byId("log"), { hidden: index === "", textContent: log });
}

function showDetails(run) {
  if (drawnAt === run.drawn_at) return;
  [drawnAt, hints] = [run.drawn_at, {}];
  byId("listing").ontoggle = fetchPoints;
  byId("filter").oninput = listPoints;
  byId("logs").onchange = showLog;
  const chosen = byId("logs").selectedOptions[0]?.text;
  const option = (name, value) => element("option", { value, selected: name === chosen }, name);
  byId("logs").replaceChildren(option("a failed trial…", ""), ...run.logs.map(option));
  fetchPoints();
}


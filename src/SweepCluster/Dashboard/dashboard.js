const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en-US");
let complete = false;

// Whatever comes from the run is set as text, never as markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function address(path, query = {}) {
  const token = new URLSearchParams(location.search).get("token");
  return `${path}?${new URLSearchParams(token ? { ...query, token } : query)}`;
}

// Unchanged text is left alone, or a screen reader would say it again.
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function fill(id, rows, textColumn) {
  const cell = (text, column) => element("td", { className: column === textColumn ? "text" : "" }, text);
  byId(id).replaceChildren(...rows.map((row) => element("tr", {}, ...row.map(cell))));
}

function showFigures(run) {
  const figures = byId("figures");
  while (figures.children.length > run.figures.length) figures.lastChild.remove();
  run.figures.forEach((name, index) => {
    if (!figures.children[index]) figures.append(element("figure", {}, element("img"), element("figcaption")));
    const [image, caption] = figures.children[index].children;
    const source = address("figure", { index, of: run.name, at: run.drawn_at });
    image.alt = caption.textContent = name;
    image.onerror = () => image.removeAttribute("src");
    image.onpointermove = (event) => showHint(event, index);
    image.onpointerleave = () => (byId("hint").hidden = true);
    if (image.getAttribute("src") !== source) image.src = source;
  });
}

function show(run) {
  complete = run.state === "complete";
  if (run.state === "waiting") return say("state", "Waiting for a campaign.");

  const percent = Math.floor((100 * run.trials_done) / run.trials);
  document.title = `${percent}% ${run.name}`;
  say("name", run.name);
  say("state", `${complete ? "Complete" : "Running"}: ${count(run.points)} points, ${count(run.trials)} trials.`);
  say("done", `${count(run.trials_done)} (${percent}%)`);
  say("rate", run.rate);
  say("left", run.left);
  say("failed", count(run.trials_failed));
  byId("progress").value = run.trials_done / run.trials;
  byId("trouble").hidden = run.failures.length === 0;
  fill("workers", run.workers, 0);
  fill("failures", run.failures, 1);
  showFigures(run);
  showDetails(run);
}

// While the run lasts, the server sets the pace by holding each request.
async function poll(query) {
  try {
    const run = await (await fetch(address("status", query), { signal: AbortSignal.timeout(10000) })).json();
    show(run);
    if (run.state === "running") return void setTimeout(poll, 50, { wait: 1 });
  } catch {
    const lost = "The coordinator does not answer; still trying.";
    say("state", complete ? "Complete. The results folder has report.html." : lost);
  }
  setTimeout(poll, 1000);
}

poll();

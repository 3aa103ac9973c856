// What users type reaches the page only as text nodes, or inside drawings in which the server has escaped it.
const find = (selector, within = document) => within.querySelector(selector);
const parseForm = find("#parse-form");
const treebankForm = find("#treebank-form");

let running = new AbortController();
let shown = { query: new URLSearchParams(), offset: 0, pageSize: 0, matches: 0 };

async function ask(path, options) {
  const response = await fetch(path, options).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The server does not answer.");
  });
  if (!response.ok) {
    const problem = await response.json();
    throw new Error(problem.detail ?? problem.title);
  }
  return response;
}

/** Runs an action, and shows what goes wrong. */
async function attempt(action) {
  find("#error").textContent = "";
  try {
    await action();
  } catch (error) {
    if (error.name !== "AbortError") {
      find("#status").textContent = "";
      find("#error").textContent = error.message;
      find("#error").scrollIntoView({ block: "nearest" });
    }
  }
}

/** Drops the request that is under way, so that a late answer cannot replace a newer one. */
function restart(status) {
  running.abort();
  running = new AbortController();
  find("#status").textContent = status;
  return running.signal;
}

function light(figure, node) {
  figure.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  find("output", figure).textContent = node ? find("title", node).textContent : "";
  if (node) {
    const spans = node.dataset.spans.split(" ").map((span) => span.split("-").map(Number));
    node.classList.add("lit");
    for (const word of figure.querySelectorAll("[data-position]")) {
      const position = Number(word.dataset.position);
      word.classList.toggle("lit", spans.some(([start, end]) => start <= position && position < end));
    }
  }
}

/** A tree is one stop for the Tab key, and the arrow keys go through its phrases. */
function step(event, drawing) {
  const nodes = [...drawing.querySelectorAll(".node")];
  const at = nodes.indexOf(event.target);
  const to = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: nodes.length - 1 };
  const next = nodes[to[event.key]];
  if (next) {
    event.preventDefault();
    nodes.forEach((node) => node.setAttribute("tabindex", node === next ? 0 : -1));
    next.focus();
  }
}

async function download(tree, option) {
  const response = await ask(`api/convert?from=json&to=${option.value}`, { method: "POST", body: tree });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = `tree.${option.dataset.extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function draw({ title, sentence, svg, tree }) {
  const figure = find("#figure").content.firstElementChild.cloneNode(true);
  const drawing = find(".drawing", figure);
  find("b", figure).textContent = title;
  find("span", figure).textContent = sentence;
  drawing.append(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  for (const type of ["pointerover", "focusin"]) {
    drawing.addEventListener(type, (event) => light(figure, event.target.closest(".node")));
  }
  for (const type of ["pointerleave", "focusout"]) {
    drawing.addEventListener(type, () => light(figure, null));
  }
  drawing.addEventListener("keydown", (event) => step(event, drawing));
  find("button", figure).onclick = () => attempt(() => download(tree, find("select", figure).selectedOptions[0]));
  return figure;
}

/** Shows groups of figures: a tree alone, or a gold tree with its parse. */
function show(groups, status) {
  find("#figures").replaceChildren(
    ...groups.map((group) => {
      const section = document.createElement("section");
      section.append(...group.map(draw));
      return section;
    }),
  );
  find("#status").textContent = status;
  find("#legend").hidden = groups.length === 0;
  find("#legend-marked").hidden = !groups.some((group) => group.length > 1);
}

async function parse() {
  const text = find("#text");
  const request = { text: text.value || text.placeholder, model: find("#model").value, from: find("#from").value, to: "figures" };
  const headers = { "Content-Type": "application/json" };
  const response = await ask("api/parse", { method: "POST", headers, body: JSON.stringify(request), signal: restart("Parsing…") });
  const figures = await response.json();
  show(figures.map((figure) => [figure]), figures.length === 1 ? "1 sentence" : `${figures.length} sentences`);
}

async function browse(query, offset) {
  const response = await ask(`api/treebank?${query}&offset=${offset}`, { signal: restart("Searching…") });
  const { total, matches, pageSize, trees } = await response.json();
  shown = { query, offset, pageSize, matches };
  const range = `${offset + 1}–${offset + trees.length} of ${matches}`;
  show(trees, matches === 0 ? `No match among ${total} trees` : matches === total ? `${range} trees` : `${range} matches among ${total} trees`);
  find("#pager").hidden = matches <= pageSize;
  find("#previous").ariaDisabled = offset === 0;
  find("#next").ariaDisabled = offset + pageSize >= matches;
}

const search = () => attempt(() => browse(new URLSearchParams(new FormData(treebankForm)), 0));

function turn(pages) {
  const offset = shown.offset + pages * shown.pageSize;
  return offset >= 0 && offset < shown.matches && attempt(() => browse(shown.query, offset));
}

function switchView() {
  const browses = !find("nav").hidden && location.hash !== "#parse";
  parseForm.hidden = browses;
  treebankForm.hidden = !browses;
  find("#pager").hidden = true;
  find("#error").textContent = "";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = (link.hash === "#treebank") === browses ? "page" : null;
  }
  restart("");
  show([], "");
  return browses && search();
}

function suggest() {
  const examples = { nl: "Daar heeft hij lang over nagedacht.", en: "What did she buy for the garden?" };
  find("#text").placeholder = examples[find("#model").value] ?? "";
}

parseForm.onsubmit = (event) => {
  event.preventDefault();
  attempt(parse);
};
parseForm.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    parseForm.requestSubmit();
  }
};
treebankForm.onsubmit = (event) => {
  event.preventDefault();
  search();
};
treebankForm.querySelectorAll("[type=checkbox]").forEach((box) => (box.onchange = search));
find("#model").onchange = suggest;
find("#previous").onclick = () => turn(-1);
find("#next").onclick = () => turn(1);
window.onhashchange = switchView;

await attempt(async () => {
  const [models, treebank] = await Promise.all(["api/models", "api/treebank"].map(async (path) => (await ask(path)).json()));
  find("#model").append(...models.map((model) => new Option(model.name)));
  find("nav").hidden = treebank.total === 0;
  find("#different").hidden = !treebank.hasParses;
  suggest();
  await switchView();
});

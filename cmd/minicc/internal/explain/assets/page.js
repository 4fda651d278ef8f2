"use strict";

// page.go describes the data.
const page = JSON.parse(document.getElementById("data").textContent);
const forms = { generic: "IL", selected: "IL of machine operations", located: "IL with registers" };

// What the reader has clicked: a source line, a variable, or both.
let mark = {};

function element(tag, className, ...children) {
  const e = document.createElement(tag);
  if (className) e.className = className;
  e.append(...children);
  return e;
}

function graphic(tag, attributes, ...children) {
  const e = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) e.setAttribute(name, value);
  e.append(...children);
  return e;
}

function withData(e, data) {
  for (const [name, value] of Object.entries(data)) if (value) e.dataset[name] = value;
  return e;
}

function drawSpan({ text, class: className, variable, register }) {
  return className ? withData(element("span", className, text), { variable, register }) : text;
}

function drawLine(line) {
  const e = element("div", line.new ? "line new" : "line", ...line.spans.map((i) => drawSpan(page.spans[i])));
  if (line.indent) e.style.setProperty("--indent", line.indent);
  return withData(e, { place: line.place, gutter: line.gutter, reads: line.reads?.join(" ") });
}

function drawColumn(section, title, subtitle, lines) {
  const list = element("div", "lines");
  for (const line of lines ?? []) list.append(drawLine(line));
  section.append(element("h2", "", title, element("small", "", subtitle)), element("div", "code", list));
}

// A pass's column is drawn when it is first opened, for a long function has many long ones.
function addPass(column) {
  const section = withData(element("section", column.form), { pass: column.pass });
  const button = element("button", column.form, column.pass);
  const verdict = column.verdict ?? "not checked";
  button.title = verdict;
  button.classList.toggle("accepted", Boolean(column.verdict));
  const show = (open) => {
    if (open && !section.firstChild) drawColumn(section, column.pass, `${forms[column.form]} · ${verdict}`, column.lines);
    section.hidden = !open;
    button.setAttribute("aria-pressed", open);
  };
  button.onclick = () => {
    show(section.hidden);
    showMark(null);
    section.scrollIntoView({ inline: "nearest" });
  };
  show(Boolean(column.open));
  document.querySelector("nav").append(button);
  document.getElementById("passes").append(section);
}

function drawChart({ class: kind, registers, points }) {
  const most = (key) => points.reduce((n, p) => Math.max(n, p[key]), 0);
  const top = Math.max(most("live"), registers) * 1.08;
  const area = (key) => graphic("path", { class: key, d: `M0 ${top}${points.map((p) => `V${top - p[key]}h1`).join("")}V${top}z` });
  const svg = graphic("svg", { viewBox: `0 0 ${points.length} ${top}`, preserveAspectRatio: "none", role: "img" });
  points.forEach(({ live, held, place }, x) => {
    const tip = graphic("title", {}, `${live} live, ${held} in registers${place ? ", at line " + place.split(":")[1] : ""}`);
    svg.append(withData(graphic("rect", { x, width: 1, height: top }, tip), { place }));
  });
  svg.append(area("live"), area("held"), graphic("line", { class: "limit", x2: points.length, y1: top - registers, y2: top - registers }));
  const caption = element("figcaption", "", `${kind} registers`,
    element("span", "held", `in use (up to ${most("held")})`),
    element("span", "live", `pressure before spilling (${most("live")})`),
    element("span", "limit", `${registers} available`));
  return element("figure", "", caption, svg);
}

// showMark marks every column, and scrolls each but the clicked one to its first mark.
function showMark(clicked) {
  const apply = (selector, className, test) => {
    for (const e of document.querySelectorAll(selector)) e.classList.toggle(className, test(e.dataset));
  };
  apply("[data-place]", "marked", (data) => data.place === mark.place);
  apply("[data-variable]", "marked", (data) => data.variable === mark.variable);
  apply("[data-reads]", "reads", (data) => data.reads.split(" ").includes(mark.variable));
  for (const code of document.querySelectorAll(".code")) {
    const first = code.querySelector(".line.marked") ?? code.querySelector(".marked, .reads");
    if (!first || code.contains(clicked)) continue;
    const below = first.offsetTop - code.scrollTop;
    if (below < 0 || below > code.clientHeight * 0.8) code.scrollTop = first.offsetTop - code.clientHeight / 3;
  }
}

function setMark(to, clicked) {
  mark = to;
  const address = Object.entries(mark).filter(([, value]) => value);
  history.replaceState(null, "", "#" + new URLSearchParams(address));
  showMark(clicked);
}

function onClick({ target }) {
  if (target.closest("header") || String(getSelection())) return;
  const place = target.closest("[data-place]")?.dataset.place;
  const variable = target.dataset.variable;
  setMark(place === mark.place && variable === mark.variable ? {} : { place, variable }, target);
}

document.querySelector("h1").append(page.function,
  element("small", "", `for ${page.target}. Click a pass to open it, and a variable or a line to follow it through the columns.`));
drawColumn(document.getElementById("source"), "source", "", page.source);
page.passes.forEach(addPass);
drawColumn(document.getElementById("assembly"), "assembly", page.target, page.assembly);
document.querySelector("footer").append(...page.pressure.map(drawChart));

document.addEventListener("click", onClick);
document.addEventListener("keydown", ({ key }) => key === "Escape" && setMark({}, null));
mark = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
showMark(null);

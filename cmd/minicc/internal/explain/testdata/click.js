// Runs after the page's own script. It clicks as a reader would, and writes down what is marked.
const all = (selector) => [...document.querySelectorAll(selector)];
const columnsWith = (selector) => all("section:not([hidden])").filter((s) => s.querySelector(selector)).length;
const distinct = (selector, key) => [...new Set(all(selector).map((e) => e.dataset[key]))];
const seen = { columns: columnsWith(".line"), images: all("img").length, title: document.title };
seen.comment = document.querySelector("#source .note").textContent;
seen.registerLabel = getComputedStyle(document.querySelector('[data-variable="total"][data-register]'), "::after").content;

document.querySelector('#source [data-variable="total"]').click();
seen.variables = distinct("[data-variable].marked", "variable");
seen.variableColumns = columnsWith("[data-variable].marked");

all("nav button").find((b) => b.textContent === "ssa").click();
seen.afterOpening = columnsWith("[data-variable].marked");

document.querySelector('#source [data-gutter="7"]').click();
seen.places = distinct(".marked", "place");
seen.placeColumns = columnsWith(".line.marked");
seen.chartIsMarked = all("svg .marked").length > 0;

document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
seen.afterEscape = all(".marked").length;

document.documentElement.replaceChildren(encodeURIComponent(JSON.stringify(seen)));

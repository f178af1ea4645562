// Searches `searchList` as the reader types. Case and punctuation do not count, so a name is found
// by the standard's spelling and by Rust's. Spec text only ever becomes `textContent`.
"use strict";

const MOST_RESULTS = 40;

const form = document.querySelector("form");
const input = form.querySelector("input");
const results = form.querySelector(".results");
let chosen = 0;

const fold = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}.]/gu, "");

const items = searchList.map(([name, kind, place, href, summary]) => ({
  name, kind, place, href, summary,
  folded: fold(name),
  everything: `${name} ${kind} ${place} ${summary}`.toLowerCase(),
}));

// Lower is better, and -1 is no match.
function rank(item, query, folded, words) {
  return [
    item.name === query,
    folded && item.folded === folded,
    folded && item.folded.startsWith(folded),
    folded && item.folded.includes(folded),
    words.every((word) => item.everything.includes(word)),
  ].findIndex(Boolean);
}

function find(query) {
  const folded = fold(query);
  const words = query.toLowerCase().split(/\s+/);
  return items
    .map((item) => ({ item, rank: rank(item, query, folded, words) }))
    .filter((match) => match.rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.item.name.length - b.item.name.length)
    .slice(0, MOST_RESULTS)
    .map((match) => match.item);
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function result({ name, kind, place, href, summary }) {
  const where = element("small", [kind, place].filter(Boolean).join(" in "));
  const link = element("a", element("b", name), " ", where, element("span", summary));
  link.href = href;
  return element("li", link);
}

function choose(place) {
  const links = [...results.querySelectorAll("a")];
  chosen = Math.max(0, Math.min(place, links.length - 1));
  links.forEach((link, at) => link.classList.toggle("chosen", at === chosen));
  links[chosen]?.scrollIntoView({ block: "nearest" });
}

function show() {
  const query = input.value.trim();
  const found = query ? find(query).map(result) : [];
  results.replaceChildren(...(found.length ? found : [element("li", "Nothing matches.")]));
  results.hidden = !query;
  choose(0);
}

input.addEventListener("input", show);
input.addEventListener("focus", show);
input.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    choose(chosen + step);
  }
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  results.querySelector(".chosen")?.click();
});
document.addEventListener("click", (event) => {
  if (event.target !== input) {
    results.hidden = true;
    input.blur();
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    results.hidden = true;
  } else if (event.key === "/" && event.target !== input) {
    event.preventDefault();
    input.select();
    input.focus();
  }
});
form.hidden = false;

// Beside the page the contents stay open; above it they would push the page out of sight.
const contents = document.querySelector(".contents");
const wide = matchMedia("(min-width: 64rem)");
const fitContents = () => contents?.toggleAttribute("open", wide.matches);
wide.addEventListener("change", fitContents);
fitContents();

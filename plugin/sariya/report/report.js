"use strict";

const byId = (id) => document.getElementById(id);
const viewer = document.querySelector("aside");
const members = [...document.querySelectorAll("#members tbody tr")].map((row, index) => ({
  ...row.dataset,
  row,
  index,
  text: `${row.cells[0].textContent} ${row.dataset.names}`.toLowerCase(),
}));
const memberAt = (hash) => members[/^#m(\d+)$/.exec(hash)?.[1]];
for (const shape of document.querySelectorAll(".plan a")) memberAt(shape.getAttribute("href")).shape = shape;

let pages = [];
let shown = members;
let current;
let unfolded = [];

async function unpack() {
  const text = atob(byId("pages").textContent);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

function filter() {
  const [kind, level, search] = ["kind", "level", "search"].map((id) => byId(id).value.trim());
  const failures = byId("failures").checked;
  const words = search.toLowerCase();
  shown = members.filter((member) => {
    const wanted =
      (!failures || member.status !== "ok") &&
      (!kind || member.kind === kind) &&
      (!level || member.level === level) &&
      member.text.includes(words);
    member.row.hidden = !wanted;
    member.shape?.classList.toggle("faded", !wanted);
    return wanted;
  });
  for (const plan of document.querySelectorAll(".plan")) plan.hidden = Boolean(level) && plan.dataset.level !== level;
  const terms = [
    failures && "all that is not ok",
    kind,
    level && byId("level").selectedOptions[0].text,
    search && `"${search}"`,
  ].filter(Boolean);
  byId("shown").textContent = terms.length
    ? `${shown.length} of ${members.length} members, filtered to ${terms.join(", ")}.`
    : `All ${members.length} members.`;
  enableSteps();
}

function neighbour(way) {
  return way > 0 ? shown.find((m) => m.index > current.index) : shown.findLast((m) => m.index < current.index);
}

function enableSteps() {
  byId("previous").disabled = !(current && neighbour(-1));
  byId("next").disabled = !(current && neighbour(1));
}

// The summary reflows when the viewer takes its room. What is under the pointer, or else what is in view, stays put.
function keepingPlace(reflow) {
  const top = (element) => element?.getBoundingClientRect().top ?? 0;
  const hovered = [...document.querySelectorAll("main :hover")].at(-1);
  const anchor = hovered ?? document.elementFromPoint(innerWidth / 3, innerHeight / 3);
  const before = top(anchor);
  reflow();
  if (scrollY) scrollBy(0, top(anchor) - before);
}

function show(member) {
  for (const [own, chosen] of [[current, false], [member, true]]) {
    own?.row.classList.toggle("chosen", chosen);
    own?.shape?.classList.toggle("chosen", chosen);
  }
  current = member;
  viewer.hidden = !member;
  keepingPlace(() => document.body.classList.toggle("viewing", Boolean(member)));
  byId("calculation").innerHTML = member ? pages[member.index] : "";
  enableSteps();
  if (member) {
    viewer.scrollTop = 0;
    viewer.focus({ preventScroll: true });
  }
}

function close() {
  if (current) location.hash = "closed";
}

function beforePrint() {
  unfolded = [...document.querySelectorAll("details:not([open])")];
  for (const details of unfolded) details.open = true;
  const designed = shown.filter((member) => member.checks !== "0");
  byId("printed").innerHTML = designed.map((member) => pages[member.index]).join("");
  designed.forEach((member, k) => (byId("printed").children[k].id = `m${member.index}`));
}

function afterPrint() {
  for (const details of unfolded) details.open = false;
  byId("printed").replaceChildren();
}

byId("filter").addEventListener("input", filter);
byId("filter").addEventListener("submit", (event) => event.preventDefault());
byId("previous").addEventListener("click", () => (location.hash = `m${neighbour(-1).index}`));
byId("next").addEventListener("click", () => (location.hash = `m${neighbour(1).index}`));
byId("close").addEventListener("click", close);
addEventListener("keydown", (event) => event.key === "Escape" && close());
filter();

unpack().then((unpacked) => {
  pages = unpacked;
  byId("print").addEventListener("click", () => print());
  addEventListener("beforeprint", beforePrint);
  addEventListener("afterprint", afterPrint);
  addEventListener("hashchange", () => show(memberAt(location.hash)));
  show(memberAt(location.hash));
  document.body.classList.add("ready");
});

// Reloads the preview when the report changes, and returns to the reader's place.

const shown = document.currentScript.dataset.version;
const events = new EventSource("/events");

// The figures are hidden from the moment they may be stale, including when the server has gone.
function veil(words) {
  document.body.style.visibility = "hidden";
  document.getElementById("veil").textContent = words;
}
events.onerror = () => veil("The preview has stopped.");
events.onmessage = (event) => {
  if (event.data === "busy") veil("Updating...");
  else if (event.data !== shown) {
    leave(location.pathname);
    location.reload();
  }
};

// The stream is closed first, since losing it would be taken for the server's end.
function leave(path) {
  events.close();
  veil(path === "/" ? "Updating..." : "Printing...");
}
for (const link of document.querySelectorAll("#views a")) {
  if (link.pathname.endsWith(".pdf")) link.target = "_blank";
  else link.onclick = () => leave(link.pathname);
}
addEventListener("pageshow", (event) => event.persisted && location.reload());

// The place is a block of the report, since text above it may have grown or shrunk.
const key = `place ${location.pathname}`;
const blocks = [...document.querySelectorAll("[data-source]")];
const from = (source) => blocks.filter((block) => block.dataset.source === source);

function remember() {
  const block = blocks.find((each) => each.getBoundingClientRect().bottom > 0);
  const source = block?.dataset.source;
  const top = block?.getBoundingClientRect().top;
  sessionStorage[key] = JSON.stringify({ source, n: from(source).indexOf(block), top, y: scrollY });
}

function restore({ source, n, top, y }) {
  const block = from(source)[n];
  scrollTo(0, block ? scrollY + block.getBoundingClientRect().top - top : y);
}

// An error has no place of its own, and leaves the last one for when it is mended.
history.scrollRestoration = "manual";
if (!document.getElementById("preview-error")) {
  addEventListener("load", async () => {
    await document.fonts.ready;
    if (sessionStorage[key]) restore(JSON.parse(sessionStorage[key]));
    addEventListener("pagehide", remember);
  });
}

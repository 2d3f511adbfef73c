import type { Drawing, FromPage, ToPage } from "../src/messages";

const ZOOM_STEP = 1.25;
const LEAST_ZOOM = 0.05;
const MOST_ZOOM = 8;

const editor = acquireVsCodeApi();
const picture = element("picture");
let drawing: Drawing | undefined;

/** Undefined while the picture fits itself to the panel. */
let zoom: number | undefined;

function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

function tell(message: FromPage): void {
  editor.postMessage(message);
}

function show(next: ToPage): void {
  const before = drawing;
  drawing = typeof next === "string" ? undefined : next;
  element("title").textContent = typeof next === "string" ? next : next.title;
  document.body.classList.toggle("drawn", drawing !== undefined);
  if (drawing?.title !== before?.title) {
    zoom = undefined;
  }
  if (drawing?.svg !== before?.svg) {
    picture.replaceChildren(...(drawing ? [linked(drawing)] : []));
    resize();
  }
}

function linked({ svg, links }: Drawing): Element {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const areas = links.map(({ x, y, width, height }, link) => {
    const area = document.createElementNS(root.namespaceURI, "rect");
    for (const [name, value] of Object.entries({ x, y, width, height, class: "link" })) {
      area.setAttribute(name, String(value));
    }
    area.addEventListener("click", () => {
      tell({ kind: "reveal", link });
    });
    return area;
  });
  // Where links overlap, the first one counts.
  root.append(...areas.reverse());
  return root;
}

function scale({ width, height }: Drawing): number {
  return zoom ?? Math.min(1, picture.offsetWidth / width, picture.offsetHeight / height);
}

function resize(): void {
  if (drawing) {
    picture.firstElementChild?.setAttribute("width", String(Math.floor(drawing.width * scale(drawing))));
    picture.firstElementChild?.setAttribute("height", String(Math.floor(drawing.height * scale(drawing))));
  }
}

/** Without a factor, back to fitting. */
function zoomBy(factor?: number): void {
  zoom = drawing && factor ? Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, scale(drawing) * factor)) : undefined;
  resize();
}

for (const [id, factor] of Object.entries({ in: ZOOM_STEP, out: 1 / ZOOM_STEP, fit: undefined })) {
  element(id).addEventListener("click", () => {
    zoomBy(factor);
  });
}
element("export").addEventListener("click", () => {
  tell({ kind: "export" });
});
picture.addEventListener("wheel", (turn) => {
  if (turn.ctrlKey) {
    turn.preventDefault();
    zoomBy(turn.deltaY < 0 ? ZOOM_STEP : 1 / ZOOM_STEP);
  }
});
new ResizeObserver(resize).observe(picture);
window.addEventListener("message", (message: MessageEvent<ToPage>) => {
  show(message.data);
});
tell({ kind: "ready" });

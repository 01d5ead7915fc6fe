/* global decodePicture, Viewer */

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
const sceneButtons = Array.from(byId("scenes").querySelectorAll("button"));
const modeButtons = Array.from(byId("modes").children);
const labels = {
  expected: report.expected,
  actual: report.actual,
  heat: "Heat map",
  low: "Lowest permitted",
  high: "Highest permitted",
};
const viewer = new Viewer([byId("left"), byId("right")], labels, showViewerState);
let current = -1;

// Strings among `children` become text, never markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fillList(id, items, contentOf = (text) => [text]) {
  byId(id).replaceChildren(...items.map((item) => element("li", {}, ...contentOf(item))));
}

function pixelRow(title, cells, wrong = []) {
  const cell = (text, i) => element("td", {className: wrong[i] ? "wrong" : ""}, String(text));
  return element("tr", {}, element("th", {}, ...title), ...cells.map(cell));
}

function colorRow(name, value, wrong) {
  const swatch = element("span", {className: "swatch"});
  swatch.style.background = `rgb(${value.slice(0, 3)})`;
  return Object.assign(pixelRow([swatch, labels[name]], value, wrong), {id: `${name}-value`});
}

function showPixel(pixel) {
  const rows = [pixelRow([pixel ? `Pixel ${pixel.x},${pixel.y}` : "No pixel"], [..."RGBA"])];
  const [expected, actual, low, high] = ["expected", "actual", "low", "high"].map(
    (name) => pixel && viewer.pictures[name] && viewer.pictures[name].at(pixel));
  // Without a range, only the expected value is permitted.
  const [least, most] = low && high ? [low, high] : [expected, expected];
  const excess = actual && least &&
    actual.map((level, i) => level - Math.min(Math.max(level, least[i]), most[i]));
  if (expected) rows.push(colorRow("expected", expected));
  if (actual) rows.push(colorRow("actual", actual, excess || []));
  if (low && high) rows.push(pixelRow(["Permitted"], low.map((level, i) => `${level}–${high[i]}`)));
  if (excess) {
    const signed = excess.map((levels) => (levels > 0 ? `+${levels}` : levels));
    rows.push(pixelRow([low ? "Outside by" : "Difference"], signed, excess));
  }
  byId("pixel").replaceChildren(...rows);
}

function showViewerState() {
  for (const button of modeButtons) {
    button.hidden = !viewer.offers(button.dataset.mode);
    button.setAttribute("aria-pressed", button.dataset.mode === viewer.mode);
  }
  byId("alpha").setAttribute("aria-pressed", viewer.settings.alpha);
  byId("outlines").setAttribute("aria-pressed", viewer.settings.outlines);
  byId("split").hidden = viewer.mode !== "slider";
  byId("split").value = viewer.settings.split;
  byId("zoom").value = `${Math.round(100 * viewer.zoom)}%`;
  showPixel(viewer.hovered || viewer.pinned);
}

function commandLine(command) {
  const code = element("code", {}, command);
  const button = element("button", {}, "Copy");
  // Unlike navigator.clipboard, this works on a CI server that has no HTTPS.
  button.onclick = () => {
    getSelection().selectAllChildren(code);
    if (document.execCommand("copy")) button.textContent = "Copied";
  };
  return [code, button];
}

function showFindings(scene) {
  byId("scene").className = scene.status;
  for (const field of ["status", "name", "summary"]) byId(field).textContent = scene[field];
  fillList("details", scene.details);
  fillList("warnings", scene.warnings);
  fillList("commands", scene.commands, commandLine);
  fillList("highlights", scene.highlights,
    (box) => [element("button", {onclick: () => viewer.goTo(box)}, box.label)]);
  byId("omitted").hidden = scene.pictures !== null;
  byId("worst").hidden = !scene.worst;
  byId("outlines").hidden = scene.highlights.length === 0;
}

function worstPixel(scene) {
  return scene.worst && {x: scene.worst[0], y: scene.worst[1]};
}

async function showScene(index) {
  current = index;
  const scene = report.scenes[index];
  sceneButtons.forEach((button) => button.removeAttribute("aria-current"));
  sceneButtons[index].setAttribute("aria-current", "true");
  sceneButtons[index].scrollIntoView({block: "nearest"});
  history.replaceState(null, "", `#${encodeURIComponent(scene.name)}`);

  const {thumbnail, ...encoded} = scene.pictures || {};
  const pictures = {};
  for (const [name, png] of Object.entries(encoded)) pictures[name] = await decodePicture(png);
  if (current !== index) return;  // another scene was chosen meanwhile

  const hasPictures = Boolean(pictures.expected || pictures.actual);
  showFindings(scene);
  byId("scene").hidden = false;
  byId("viewer").hidden = byId("readout").hidden = !hasPictures;
  byId("thumbnail").hidden = hasPictures || !thumbnail;
  if (thumbnail) byId("thumbnail").src = `data:image/png;base64,${thumbnail}`;
  viewer.show(pictures, scene.highlights, worstPixel(scene));
  viewer.paint();
}

function stepScene(step) {
  for (let index = current + step; sceneButtons[index]; index += step) {
    if (!sceneButtons[index].hidden) return showScene(index);
  }
}

function movePin(dx, dy) {
  if (viewer.pinned) viewer.pin({x: viewer.pinned.x + dx, y: viewer.pinned.y + dy});
}

function goToWorst() {
  const pixel = worstPixel(report.scenes[current]);
  if (!pixel) return;
  viewer.pin(pixel);
  viewer.goTo({...pixel, width: 1, height: 1});
}

function filterScenes() {
  const wanted = byId("search").value.toLowerCase();
  report.scenes.forEach(({name, status}, index) => {
    sceneButtons[index].hidden = !name.toLowerCase().includes(wanted) && status !== wanted;
  });
}

// The page's address names the scene, so that a link can.
function showLinkedScene() {
  const isLinked = (scene) => `#${encodeURIComponent(scene.name)}` === location.hash;
  showScene(Math.max(report.scenes.findIndex(isLinked), 0));
}

function connectControls() {
  const keys = {
    j: () => stepScene(1),
    k: () => stepScene(-1),
    ArrowLeft: () => movePin(-1, 0),
    ArrowRight: () => movePin(1, 0),
    ArrowUp: () => movePin(0, -1),
    ArrowDown: () => movePin(0, 1),
  };
  const connect = (button, key, action) => (button.onclick = keys[key] = action);
  modeButtons.forEach(
    (button, i) => connect(button, i + 1, () => viewer.set({mode: button.dataset.mode})));
  connect(byId("alpha"), "a", () => viewer.set({alpha: !viewer.settings.alpha}));
  connect(byId("outlines"), "o", () => viewer.set({outlines: !viewer.settings.outlines}));
  connect(byId("zoom-in"), "+", () => viewer.zoomBy(2));
  connect(byId("zoom-out"), "-", () => viewer.zoomBy(0.5));
  connect(byId("fit"), "0", () => viewer.fit());
  connect(byId("worst"), "w", goToWorst);
  sceneButtons.forEach((button, index) => (button.onclick = () => showScene(index)));
  byId("split").oninput = () => viewer.set({split: byId("split").valueAsNumber});
  byId("search").oninput = filterScenes;
  window.onhashchange = showLinkedScene;
  window.onkeydown = (event) => {
    const action = keys[event.key] || keys[event.key.toLowerCase()];
    const isForBrowser = event.ctrlKey || event.metaKey || event.altKey;
    const isForInput = event.target === byId("search") ||
      (event.target === byId("split") && event.key.startsWith("Arrow"));
    if (!action || isForBrowser || isForInput) return;
    event.preventDefault();
    action();
  };
}

if (report.scenes.length === 0) {
  byId("idle").textContent = "No scene was run.";
} else {
  byId("idle").hidden = true;
  connectControls();
  showLinkedScene();
}

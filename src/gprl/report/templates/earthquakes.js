// The map of a test's earthquakes, and the card of one. Text reaches the page only through textContent.
(() => {
  const byId = (name) => document.getElementById(`quakes-${name}`);
  const { targets, left_out: leftOut, size } = JSON.parse(byId("data").textContent);
  const all = [...targets, ...leftOut].sort((a, b) => b.mag - a.mag);
  const map = byId("map"), list = byId("list"), search = byId("search"), MOST_ZOOM = 32, DRAG_PIXELS = 5;
  const label = (each) => `${each.name}, ${each.time.slice(0, 10)}, near ${each.town}`;
  const title = (each) => `${each.name}, ${each.time.slice(0, 16).replace("T", " ")} UTC`;
  const wordsOf = (text) => text.normalize("NFD").replace(/\p{Diacritic}/gu, "").toLowerCase().split(/[\s,]+/);
  let chosen, zoom = 1, centre = [0, 0], pressed = null;

  // Dots and names keep their size on the screen, so crowded ones come apart.
  function drawView() {
    const span = size.map((side) => side / zoom);
    centre = centre.map((at, axis) => Math.min(Math.max(at, span[axis] / 2), size[axis] - span[axis] / 2));
    map.setAttribute("viewBox", [...centre.map((at, axis) => at - span[axis] / 2), ...span].join(" "));
    const pixel = span[0] / (map.clientWidth || size[0]), unit = Math.max(1 / zoom, 0.7 * pixel);
    map.querySelectorAll(".dot").forEach((dot, n) => dot.setAttribute("r", targets[n].radius * unit));
    byId("chosen").setAttribute("r", 15 * unit);
    map.style.fontSize = `${13 * pixel}px`;
    map.classList.toggle("zoomed", zoom > 1);
    byId("in").disabled = zoom === MOST_ZOOM;
    byId("out").disabled = zoom === 1;
  }

  // A word must begin one of the label's, so that a country is not found inside a town's name.
  function listMatches() {
    const wanted = wordsOf(search.value);
    const matches = all.filter((each) => {
      const words = wordsOf(`${label(each)} ${each.mag.toFixed(1)} ${label(each).replaceAll("-", " ")}`);
      return wanted.every((start) => words.some((word) => word.startsWith(start)));
    });
    list.replaceChildren(...matches.map((each) => new Option(label(each), all.indexOf(each))));
    list.disabled = byId("card").hidden = !matches.length;
    byId("none").hidden = matches.length > 0;
    byId("chosen").style.visibility = matches.length ? "" : "hidden";
    return matches;
  }

  function links(words, earthquakes) {
    const buttons = earthquakes.map((each) => {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: title(each) });
      button.addEventListener("click", () => choose(each));
      return button;
    });
    byId("stands").replaceChildren(...(buttons.length ? [words, ...buttons] : []));
  }

  function showOutcome({ caught_by: count, rules, catchers, follower, blind, rivals }) {
    const who = rules === 1 ? "the rule" : count ? `${count} of the ${rules} rules` : `all ${rules} rules`;
    byId("answer").textContent = count ? `Caught by ${who}: ${catchers}.` : `Missed by ${who}.`;
    byId("kind").textContent =
      (follower
        ? "It counts as a likely aftershock: a sizeable earthquake struck nearby in the year before its month."
        : "It does not count as an aftershock: no sizeable earthquake struck nearby in the year before its month. " +
          "Earlier earthquakes of the same month are ignored, as the rules could not see them.") +
      (blind ? " It lies in the blind months." : "");
    byId("rules").textContent = `${Math.round((100 * count) / rules)}% (${count} of ${rules})`;
    document.querySelectorAll(".quakes-rival").forEach((cell, n) => (cell.textContent = rivals[n]));
    const number = targets.indexOf(chosen);
    links("These smaller ones of its month were left out for it:", leftOut.filter((each) => each.target === number).slice(0, 6));
  }

  function show(earthquake, keepsView = false) {
    chosen = earthquake;
    if (![...list.options].some((option) => all[option.value] === chosen)) {
      search.value = "";
      listMatches();
    }
    list.value = all.indexOf(chosen);
    byId("chosen").setAttribute("cx", chosen.point[0]);
    byId("chosen").setAttribute("cy", chosen.point[1]);
    byId("title").textContent = title(chosen);
    byId("place").textContent = chosen.place;
    if (!(byId("result").hidden = "target" in chosen)) showOutcome(chosen);
    else {
      byId("answer").textContent = "Not scored.";
      byId("kind").textContent = "Of the earthquakes within 100 km in one month, the test keeps only the largest.";
      links("This one stood for it:", [targets[chosen.target]]);
    }
    if (!keepsView) centre = chosen.point;
    drawView();
  }

  function choose(earthquake, keepsView) {
    show(earthquake, keepsView);
    address.write({ earthquake: earthquake.time }, "earthquakes");
  }

  function zoomBy(factor) {
    zoom *= factor;
    centre = chosen.point;
    drawView();
  }

  map.addEventListener("pointerdown", (event) => (pressed = { x: event.clientX, y: event.clientY, centre }));
  map.addEventListener("pointermove", (event) => {
    if (!pressed || !event.buttons || zoom === 1) return;
    const moved = [event.clientX - pressed.x, event.clientY - pressed.y], scale = map.getScreenCTM().a;
    pressed.isDrag ||= Math.hypot(...moved) > DRAG_PIXELS;
    if (pressed.isDrag) centre = pressed.centre.map((at, axis) => at - moved[axis] / scale);
    drawView();
  });
  // The nearest dot is taken, as a finger is wider than any of them.
  map.addEventListener("click", (event) => {
    if (pressed?.isDrag) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
    const distance = ({ point }) => Math.hypot(point[0] - x, point[1] - y);
    choose(targets.reduce((best, each) => (distance(each) < distance(best) ? each : best)), true);
  });
  byId("in").addEventListener("click", () => zoomBy(2));
  byId("out").addEventListener("click", () => zoomBy(0.5));
  search.addEventListener("input", () => listMatches().length && choose(all[list.value]));
  list.addEventListener("change", () => choose(all[list.value]));
  addEventListener("resize", drawView);
  address.follow((state) => show(all.find((each) => each.time === state.get("earthquake")) ?? targets[0]));
})();

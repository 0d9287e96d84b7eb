// The map to explore. Text reaches the page only through textContent, so names stay text.
(() => {
  const byId = (name) => document.getElementById(`explorer-${name}`);
  const data = JSON.parse(byId("data").textContent);
  const [west, east, south, north] = data.box, last = data.months.length - 1;
  const MONTH_MS = 180, PAUSE_ON_TARGET_MS = 1500, ZOOMED_DEGREES = 4, KM_PER_DEGREE = 111.2;
  const slider = byId("month"), rival = byId("rival"), jump = byId("jump"), play = byId("play");
  // The controls and the map are both set from this, so they cannot disagree.
  const state = { at: data.start, rival: rival.options[0].value, zoom: false };
  let timer = null, x, y;

  function add(parent, tag, attributes) {
    const element = document.createElementNS(byId("map").namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return parent.appendChild(element);
  }

  // Show the whole box, or the part round a point. One unit is a pixel, so words keep their size.
  function drawGround(point) {
    const share = point ? Math.min(0.5, ZOOMED_DEGREES / Math.min(north - south, east - west)) : 1;
    const [across, up] = [share * (east - west), share * (north - south)];
    const [middle, level] = point ?? [(west + east) / 2, (south + north) / 2];
    const left = Math.min(Math.max(middle - across / 2, west), east - across);
    const top = Math.max(Math.min(level + up / 2, north), south + up);
    const width = byId("map").clientWidth || 600, height = width * data.aspect, lines = byId("lines");
    x = (longitude) => (width * (longitude - left)) / across;
    y = (latitude) => (height * (top - latitude)) / up;
    byId("map").setAttribute("viewBox", `0 0 ${width} ${height}`);
    lines.replaceChildren();
    for (const [layer, paths] of Object.entries(data.lines)) {
      const d = paths.map((line) => `M${line.map(([east, north]) => `${x(east)} ${y(north)}`).join("L")}`).join("");
      add(lines, "path", { d, class: layer });
    }
    for (const [name, longitude, latitude] of data.places) {
      const isWest = x(longitude) < width / 3;
      const place = { x: x(longitude), y: y(latitude) + 4, "text-anchor": isWest ? "start" : "end" };
      add(lines, "text", place).textContent = isWest ? `·\u00a0${name}` : `${name}\u00a0·`;
    }
    const kmAcross = across * KM_PER_DEGREE * Math.cos(((top - up) * Math.PI) / 180);
    const km = [1000, 500, 200, 100, 50, 20, 10].find((each) => each < 0.4 * kmAcross) ?? 1;
    add(lines, "path", { d: `M12 ${height - 10}h${(width * km) / kmAcross}` });
    add(lines, "text", { x: 12, y: height - 16 }).textContent = `${km} km`;
  }

  // A zone lists the cells at which it starts and stops, row by row from the south-west corner.
  function zonePath(runs) {
    const across = (x(east) - x(west)) / data.columns, up = (y(south) - y(north)) / data.rows, strips = [];
    for (let n = 0; n < runs.length; n += 2) {
      for (let cell = runs[n]; cell < runs[n + 1]; ) {
        const row = Math.floor(cell / data.columns), column = cell % data.columns;
        const length = Math.min(runs[n + 1] - cell, data.columns - column);
        strips.push(`M${x(west) + column * across} ${y(south) - row * up}h${length * across}v${-up}h${-length * across}z`);
        cell += length;
      }
    }
    return strips.join("");
  }

  function starPath(longitude, latitude) {
    const corners = Array.from({ length: 10 }, (_, n) => {
      const radius = n % 2 ? 4.5 : 11, angle = (n * Math.PI) / 5;
      return `${x(longitude) + radius * Math.sin(angle)} ${y(latitude) - radius * Math.cos(angle)}`;
    });
    return `M${corners.join("L")}z`;
  }

  const monthName = (month) =>
    new Date(`${month}-15`).toLocaleDateString("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });
  const outcome = (hit) => (hit >= 1 ? "caught" : hit > 0 ? "may have caught" : "missed");
  const total = (targets, who) => +targets.reduce((sum, each) => sum + each.hits[who], 0).toFixed(1);
  const targetsNow = () => data.targets.filter((each) => each.at === state.at).sort((a, b) => b.point[2] - a.point[2]);
  const earlier = () => data.jumps.findLast((each) => each.at < state.at);
  const later = () => data.jumps.find((each) => each.at > state.at);
  // A zoomed map stays on the last earthquake, or before the first one waits for that.
  const focus = () => targetsNow()[0] ?? earlier() ?? later();

  function show() {
    const month = data.months[state.at], name = monthName(month.month), now = targetsNow();
    const soFar = data.targets.filter((each) => each.at <= state.at);
    drawGround(state.zoom ? focus()?.point : undefined);
    byId("rule-zone").setAttribute("d", zonePath(month.rule));
    byId("rival-zone").setAttribute("d", zonePath(month[state.rival]));
    const events = byId("events");
    events.replaceChildren();
    for (const [longitude, latitude, magnitude] of month.events) {
      add(events, "circle", { cx: x(longitude), cy: y(latitude), r: Math.max(1.5, 0.7 * magnitude - 1) });
    }
    for (const target of now) add(events, "path", { d: starPath(...target.point), class: "star" });

    const area = month.share ? `each zone covers ${+(100 * month.share).toPrecision(2)}% of the whole map` : "no alarm";
    const what = now.length
      ? `${now.length > 1 ? `Largest of ${now.length} to catch: ` : ""}${now[0].name}. ` +
        `The rule ${outcome(now[0].hits.rule)} it, and the rival ${outcome(now[0].hits[state.rival])} it.`
      : `No earthquake above M${data.threshold}.`;
    byId("status").textContent = `${name}: ${area}. ${what}`;
    byId("tally").textContent =
      `Caught so far, of ${soFar.length}: the rule ${total(soFar, "rule")}, the rival ${total(soFar, state.rival)}.`;
    showControls(name);
  }

  function showControls(name) {
    slider.value = jump.value = state.at;
    slider.setAttribute("aria-valuetext", name);
    if (jump.selectedIndex < 0) jump.value = "";
    rival.value = state.rival;
    byId("zoom").textContent = state.zoom ? "Show the whole map" : "Zoom to the earthquake";
    const canAct = { back: state.at > 0, forward: state.at < last, previous: earlier(), next: later(), zoom: focus() };
    for (const [button, can] of Object.entries(canAct)) byId(button).disabled = !can;
  }

  function pause() {
    clearTimeout(timer);
    timer = null;
    play.textContent = "Play";
    byId("status").setAttribute("aria-live", "polite");
  }

  function change(changes, isNewStep = false) {
    pause();
    Object.assign(state, changes);
    show();
    address.write({ month: data.months[state.at].month, rival: state.rival, zoom: +state.zoom }, "map", isNewStep);
  }

  function advance() {
    if (state.at === last) return change({});
    state.at += 1;
    show();
    const lingers = targetsNow().length && data.targets.length <= data.jumps.length;
    timer = setTimeout(advance, lingers ? PAUSE_ON_TARGET_MS : MONTH_MS);
  }

  const onClick = (button, act) => byId(button).addEventListener("click", act);
  const visit = (at) => change({ at, zoom: true }, true);
  onClick("play", () => {
    if (timer) return change({});
    change({ at: state.at === last ? 0 : state.at, zoom: false });
    play.textContent = "Pause";
    byId("status").setAttribute("aria-live", "off");
    timer = setTimeout(advance, MONTH_MS);
  });
  onClick("back", () => change({ at: state.at - 1 }));
  onClick("forward", () => change({ at: state.at + 1 }));
  onClick("previous", () => visit(earlier().at));
  onClick("next", () => visit(later().at));
  onClick("zoom", () => change({ zoom: !state.zoom }));
  jump.addEventListener("change", () => (jump.value === "" ? show() : visit(+jump.value)));
  rival.addEventListener("change", () => change({ rival: rival.value }));
  // Browsers limit how often the address may change, so a drag writes it only when it ends.
  slider.addEventListener("input", () => {
    pause();
    state.at = +slider.value;
    show();
  });
  slider.addEventListener("change", () => change({ at: +slider.value }));
  addEventListener("resize", show);
  address.follow((given) => {
    const at = data.months.findIndex((each) => each.month === given.get("month"));
    pause();
    state.at = at < 0 ? data.start : at;
    state.rival = Object.hasOwn(data.rivals, given.get("rival")) ? given.get("rival") : rival.options[0].value;
    state.zoom = given.get("zoom") === "1";
    show();
  });
})();

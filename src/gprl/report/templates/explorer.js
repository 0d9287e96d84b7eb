// The map to explore. Text reaches the page only through textContent, so names stay text.
(() => {
  const byId = (name) => document.getElementById(`explorer-${name}`);
  const data = JSON.parse(byId("data").textContent);
  const [west, east, south, north] = data.box;
  const WIDTH = 600, HEIGHT = WIDTH * data.aspect, MONTH_MS = 180, PAUSE_ON_TARGET_MS = 1500;
  const x = (longitude) => (WIDTH * (longitude - west)) / (east - west);
  const y = (latitude) => (HEIGHT * (north - latitude)) / (north - south);
  const slider = byId("month"), rival = byId("rival"), jump = byId("jump"), play = byId("play");
  let timer = null;

  function add(parent, tag, attributes) {
    const element = document.createElementNS(byId("map").namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return parent.appendChild(element);
  }

  // A zone lists the cells at which it starts and stops, row by row from the south-west corner.
  function zonePath(runs) {
    const across = WIDTH / data.columns, up = HEIGHT / data.rows, strips = [];
    for (let n = 0; n < runs.length; n += 2) {
      for (let cell = runs[n]; cell < runs[n + 1]; ) {
        const row = Math.floor(cell / data.columns), column = cell % data.columns;
        const length = Math.min(runs[n + 1] - cell, data.columns - column);
        strips.push(`M${column * across} ${HEIGHT - row * up}h${length * across}v${-up}h${-length * across}z`);
        cell += length;
      }
    }
    return strips.join("");
  }

  function starPath(longitude, latitude) {
    const corners = Array.from({ length: 10 }, (_, n) => {
      const radius = n % 2 ? 5 : 13, angle = (n * Math.PI) / 5;
      return `${x(longitude) + radius * Math.sin(angle)} ${y(latitude) - radius * Math.cos(angle)}`;
    });
    return `M${corners.join("L")}z`;
  }

  const monthName = (month) =>
    new Date(`${month}-15`).toLocaleDateString("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });
  const outcome = (hit) => (hit >= 1 ? "caught" : hit > 0 ? "may have caught" : "missed");
  const total = (targets, who) => +targets.reduce((sum, each) => sum + each.hits[who], 0).toFixed(1);

  function show() {
    const at = +slider.value, month = data.months[at], name = monthName(month.month);
    const now = data.targets.filter((each) => each.at === at).sort((a, b) => b.point[2] - a.point[2]);
    const soFar = data.targets.filter((each) => each.at <= at);
    byId("rule-zone").setAttribute("d", zonePath(month.rule));
    byId("rival-zone").setAttribute("d", zonePath(month[rival.value]));
    const events = byId("events");
    events.replaceChildren();
    for (const [longitude, latitude, magnitude] of month.events) {
      add(events, "circle", { cx: x(longitude), cy: y(latitude), r: Math.max(1.5, magnitude - 1.5) });
    }
    for (const target of now) add(events, "path", { d: starPath(...target.point), class: "star" });

    const area = month.share ? `each zone covers ${(100 * month.share).toPrecision(2).replace("1.0e+2", "100")}% of the map` : "no alarm";
    const what = now.length
      ? `${now.length > 1 ? `Largest of ${now.length} to catch: ` : ""}${now[0].name}. ` +
        `The rule ${outcome(now[0].hits.rule)} it, and the rival ${outcome(now[0].hits[rival.value])} it.`
      : `No earthquake above M${data.threshold}.`;
    byId("status").textContent = `${name}: ${area}. ${what}`;
    byId("tally").textContent =
      `Caught so far, of ${soFar.length}: the rule ${total(soFar, "rule")}, the rival ${total(soFar, rival.value)}.`;
    slider.setAttribute("aria-valuetext", name);
    jump.value = at;
    if (jump.selectedIndex < 0) jump.value = "";
    return now.length > 0;
  }

  function stop() {
    clearTimeout(timer);
    timer = null;
    play.textContent = "Play";
    byId("status").setAttribute("aria-live", "polite");
  }

  function advance() {
    if (slider.value === slider.max) return stop();
    slider.stepUp();
    const lingers = show() && data.targets.length <= data.jumps.length;
    timer = setTimeout(advance, lingers ? PAUSE_ON_TARGET_MS : MONTH_MS);
  }

  function goTo(at) {
    stop();
    if (at !== undefined && at !== "") slider.value = at;
    show();
  }

  play.addEventListener("click", () => {
    if (timer) return stop();
    if (slider.value === slider.max) slider.value = 0;
    play.textContent = "Pause";
    byId("status").setAttribute("aria-live", "off");
    show();
    timer = setTimeout(advance, MONTH_MS);
  });
  slider.addEventListener("input", () => goTo());
  rival.addEventListener("change", show);
  jump.addEventListener("change", () => goTo(jump.value));
  byId("previous").addEventListener("click", () => goTo(data.jumps.findLast((each) => each.at < +slider.value)?.at));
  byId("next").addEventListener("click", () => goTo(data.jumps.find((each) => each.at > +slider.value)?.at));

  byId("map").setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  for (const [layer, lines] of Object.entries(data.lines)) {
    const d = lines.map((line) => `M${line.map(([east, north]) => `${x(east)} ${y(north)}`).join("L")}`).join("");
    add(byId("lines"), "path", { d, class: layer });
  }
  for (const [name, longitude, latitude] of data.places) {
    const isWest = x(longitude) < WIDTH / 4;
    const place = { x: x(longitude), y: y(latitude) + 5, "text-anchor": isWest ? "start" : "end" };
    add(byId("lines"), "text", place).textContent = isWest ? `·\u00a0${name}` : `${name}\u00a0·`;
  }
  const [km, share] = data.scale_bar;
  add(byId("lines"), "path", { d: `M12 ${HEIGHT - 10}h${share * WIDTH}` });
  add(byId("lines"), "text", { x: 12, y: HEIGHT - 16 }).textContent = `${km} km`;
  document.body.classList.add("has-explorer");
  show();
})();

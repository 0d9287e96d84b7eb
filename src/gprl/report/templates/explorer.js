// The map to explore. Text reaches the page only through textContent, so names stay text.
(async () => {
  const byId = (name) => document.getElementById(`explorer-${name}`);
  const data = JSON.parse(byId("data").textContent);
  const [west, east, south, north] = data.box, last = data.months.length - 1;
  const MONTH_MS = 180, PAUSE_ON_TARGET_MS = 1500, MOST_PAUSES = 60, ZOOMED_DEGREES = 4, KM_PER_DEGREE = 111.2;
  const slider = byId("month"), rival = byId("rival"), jump = byId("jump"), play = byId("play");
  // The controls and the map are both set from this, so they cannot disagree.
  // `target` is the number of the earthquake that was last chosen. A zoomed map stays on it.
  const state = {};
  let timer = null, x, y;

  // studies/month_maps.py says how the maps are packed.
  async function unpack(text) {
    const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  }
  const alarms = await Promise.all(data.rules.map((rule) => unpack(rule.alarms))), rivalZones = {};
  for (const [name, text] of Object.entries(data.rivals)) rivalZones[name] = await unpack(text);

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

  // Each stretch of a row whose cells are marked, with its edges in degrees.
  function* stretches([rows, columns], isMarked) {
    const across = (east - west) / columns, up = (north - south) / rows;
    for (let row = 0; row < rows; row++) {
      for (let first = 0, stop; first < columns; first = stop + 1) {
        for (stop = first; stop < columns && isMarked(row * columns + stop); ) stop++;
        if (stop > first) yield { left: west + first * across, right: west + stop * across, low: south + row * up, across, up };
      }
    }
  }

  // The discs round a stretch of alarms merge into a bar with round ends.
  function rulePath() {
    const bits = alarms[state.rule], start = (state.at * bits.length) / data.months.length;
    const reach = data.near_km / KM_PER_DEGREE, isAlarm = (cell) => bits[start + (cell >> 3)] & (128 >> (cell & 7));
    return Array.from(stretches(data.alarm_shape, isAlarm), ({ left, right, low, across, up }) => {
      const level = low + up / 2, [from, to] = [x(left + across / 2), x(right - across / 2)];
      const wide = x(reach / Math.cos((level * Math.PI) / 180)) - x(0), high = y(0) - y(reach);
      const arc = (down) => `a${wide} ${high} 0 0 1 0 ${down}`;
      return `M${from} ${y(level) - high}H${to}${arc(2 * high)}H${from}${arc(-2 * high)}z`;
    }).join("");
  }

  function rivalPath() {
    const { shares } = data.months[state.at], counts = rivalZones[state.rival];
    const least = shares.filter((share) => share >= shares[state.rule]).length;
    const start = (state.at * counts.length) / data.months.length;
    return Array.from(
      stretches(data.rival_shape, (cell) => counts[start + cell] >= least),
      ({ left, right, low, up }) => `M${x(left)} ${y(low)}H${x(right)}V${y(low + up)}H${x(left)}z`,
    ).join("");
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
  const total = (targets, who) => +targets.reduce((sum, each) => sum + each.hits[who][state.rule], 0).toFixed(1);
  const chosen = () => data.targets[state.target];
  const isOnChosen = () => chosen()?.at === state.at;
  const targetsNow = () => data.targets.filter((each) => each.at === state.at).sort((a, b) => b.point[2] - a.point[2]);
  const inFocus = () => (isOnChosen() ? chosen() : (targetsNow()[0] ?? chosen()));
  // In the chosen earthquake's month, the steps go on from it. In another, from that month.
  const earlier = () => data.jumps.findLast((n) => (isOnChosen() ? n < state.target : data.targets[n].at <= state.at));
  const later = () => data.jumps.find((n) => (isOnChosen() ? n > state.target : data.targets[n].at >= state.at));

  function show() {
    const month = data.months[state.at], name = monthName(month.month), share = month.shares[state.rule];
    const now = targetsNow(), told = now.length ? inFocus() : undefined, soFar = data.targets.filter((each) => each.at <= state.at);
    drawGround(state.zoom ? chosen()?.point : undefined);
    byId("rule-zone").setAttribute("d", rulePath());
    byId("rival-zone").setAttribute("d", rivalPath());
    const events = byId("events");
    events.replaceChildren();
    for (const [longitude, latitude, magnitude] of month.events) {
      add(events, "circle", { cx: x(longitude), cy: y(latitude), r: Math.max(1.5, 0.7 * magnitude - 1) });
    }
    for (const target of now) add(events, "path", { d: starPath(...target.point), class: target === told ? "star told" : "star" });

    const area = share ? `each zone covers ${+(100 * share).toPrecision(2)}% of the whole map` : "no alarm, so the rival has no zone either";
    const [own, theirs] = ["rule", state.rival].map((who) => told && outcome(told.hits[who][state.rule]));
    const what = told
      ? `${told.name}${now.length > 1 ? `, one of ${now.length} to catch` : ""}. This rule ${own} it, and the rival ${theirs} it.`
      : `No earthquake above M${data.threshold}.`;
    byId("status").textContent = `${name}: ${area}. ${what}`;
    byId("tally").textContent =
      `Of ${soFar.length} so far, this one rule, ${data.rules[state.rule].name}, caught ${total(soFar, "rule")}, ` +
      `and the rival ${total(soFar, state.rival)}.`;
    showControls(name);
  }

  function showControls(name) {
    slider.value = state.at;
    slider.setAttribute("aria-valuetext", name);
    jump.value = isOnChosen() && data.jumps.includes(state.target) ? state.target : "";
    rival.value = state.rival;
    byId("rule").value = state.rule;
    byId("zoom").textContent = state.zoom ? "Show the whole map" : "Zoom to the earthquake";
    const canAct = { back: state.at > 0, forward: state.at < last, previous: earlier() >= 0, next: later() >= 0, zoom: chosen() };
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
    const place = { month: data.months[state.at].month, target: chosen()?.time ?? "", zoom: +state.zoom };
    address.write({ ...place, rule: data.rules[state.rule].name, rival: state.rival }, "map", isNewStep);
  }

  function advance() {
    if (state.at === last) return change({});
    state.at += 1;
    show();
    const lingers = data.targets.length <= MOST_PAUSES && targetsNow().length;
    timer = setTimeout(advance, lingers ? PAUSE_ON_TARGET_MS : MONTH_MS);
  }

  const onClick = (button, act) => byId(button).addEventListener("click", act);
  const visit = (target) => change({ target, at: data.targets[target].at, zoom: true }, true);
  onClick("play", () => {
    if (timer) return change({});
    change({ at: state.at === last ? 0 : state.at, zoom: false });
    play.textContent = "Pause";
    byId("status").setAttribute("aria-live", "off");
    timer = setTimeout(advance, MONTH_MS);
  });
  onClick("back", () => change({ at: state.at - 1 }));
  onClick("forward", () => change({ at: state.at + 1 }));
  onClick("previous", () => visit(earlier()));
  onClick("next", () => visit(later()));
  onClick("zoom", () => change(state.zoom ? { zoom: false } : { zoom: true, target: data.targets.indexOf(inFocus()) }));
  byId("rule").addEventListener("change", () => change({ rule: +byId("rule").value }));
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
    const numberOf = (list, key, name, otherwise) => {
      const number = list.findIndex((each) => each[key] === given.get(name));
      return number < 0 ? otherwise : number;
    };
    pause();
    state.target = numberOf(data.targets, "time", "target", data.start);
    state.at = numberOf(data.months, "month", "month", chosen()?.at ?? 0);
    state.rule = numberOf(data.rules, "name", "rule", data.typical);
    state.rival = Object.hasOwn(data.rivals, given.get("rival")) ? given.get("rival") : rival.options[0].value;
    state.zoom = given.get("zoom") === "1";
    show();
  });
})();

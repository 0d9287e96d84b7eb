// The world map. Text reaches the page only through textContent.
(() => {
  const byId = (name) => document.getElementById(`world-${name}`);
  const earthquakes = JSON.parse(byId("data").textContent).sort((a, b) => b.mag - a.mag);
  const rules = {{ world.rules }}, map = byId("svg"), list = byId("list"), search = byId("search");
  const label = (each) => `${each.name}, ${each.time.slice(0, 10)}, near ${each.town}`;
  const plain = (text) => text.normalize("NFD").replace(/\p{Diacritic}/gu, "").toLowerCase();

  function listMatches() {
    const words = plain(search.value).split(/[\s,]+/);
    const matches = earthquakes.filter((each) => words.every((word) => plain(label(each)).includes(word)));
    list.replaceChildren(...matches.map((each) => new Option(label(each), each.time)));
    if (!matches.length) list.append(new Option("None of this test's earthquakes matches", ""));
    return matches;
  }

  function show(time) {
    const chosen = earthquakes.find((each) => each.time === time) ?? earthquakes[0];
    if (![...list.options].some((option) => option.value === chosen.time)) {
      search.value = "";
      listMatches();
    }
    list.value = chosen.time;
    byId("chosen").setAttribute("cx", chosen.x);
    byId("chosen").setAttribute("cy", chosen.y);
    byId("title").textContent = `${chosen.name}, ${chosen.time.slice(0, 16).replace("T", " ")} UTC`;
    byId("place").textContent = `${chosen.place}. It followed ${chosen.follower ? "a" : "no"} large earthquake nearby in the year before its month.`;
    byId("rules").textContent = `${Math.round((100 * chosen.caught_by) / rules)}% (${chosen.caught_by} of ${rules})`;
    document.querySelectorAll(".world-rival").forEach((cell, n) => (cell.textContent = chosen.rivals[n]));
  }

  function choose(time) {
    show(time);
    address.write({ earthquake: time }, "world-map");
  }

  // The nearest dot is taken, as a finger is wider than any of them.
  map.addEventListener("click", (event) => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
    const distance = (each) => Math.hypot(each.x - point.x, each.y - point.y);
    choose(earthquakes.reduce((best, each) => (distance(each) < distance(best) ? each : best)).time);
  });
  search.addEventListener("input", () => listMatches().length && choose(list.value));
  list.addEventListener("change", () => choose(list.value));
  address.follow((state) => show(state.get("earthquake")));
})();

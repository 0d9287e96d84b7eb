// The address holds what the maps show, so a link, a reload and Back all restore it.
// That state is in the query, which a link to a section of the page leaves alone.
const address = {
  // Call `show` with the state now, and whenever the browser moves through its history.
  follow(show) {
    const restore = () => show(new URLSearchParams(location.search));
    for (const event of ["popstate", "pageshow"]) addEventListener(event, restore);
    restore();
  },
  // With `isNewStep`, Back returns to what was shown before.
  write(changes, section, isNewStep = false) {
    const url = new URL(location);
    for (const [name, value] of Object.entries(changes)) url.searchParams.set(name, value);
    url.hash = section;
    try {
      if (url.href !== location.href) history[isNewStep ? "pushState" : "replaceState"](null, "", url);
    } catch {
      // A preview in another page may forbid this, and the maps work without it.
    }
  },
};

document.body.classList.add("has-script");

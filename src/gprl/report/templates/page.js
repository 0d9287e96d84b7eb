// What every page does: folds open for links and for print, and pictures and wide tables behave.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];

  // A link may point into a fold, which not every browser opens by itself.
  function openLinkedFolds() {
    let fold = document.getElementById(location.hash.slice(1))?.closest("details");
    for (; fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }
  addEventListener("hashchange", openLinkedFolds);
  openLinkedFolds();

  let openedForPrint = [];
  addEventListener("beforeprint", () => {
    openedForPrint.push(...all("details:not([open])"));
    for (const fold of openedForPrint) fold.open = true;
  });
  addEventListener("afterprint", () => {
    for (const fold of openedForPrint.splice(0)) fold.open = false;
  });

  // An enlarged picture is a step in the history, so Back closes it.
  const shrink = () => all(".enlarge :checked").forEach((box) => (box.checked = false));
  function close() {
    shrink();
    if (history.state === "enlarged") history.back();
  }
  addEventListener("popstate", shrink);
  addEventListener("keydown", ({ key }) => key === "Escape" && close());
  for (const box of all(".enlarge input")) {
    box.addEventListener("change", () => (box.checked ? history.pushState("enlarged", "") : close()));
  }

  const hints = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      target.previousElementSibling.hidden = target.scrollWidth <= target.clientWidth + 1;
    }
  });
  for (const table of all(".scroll")) hints.observe(table);
})();

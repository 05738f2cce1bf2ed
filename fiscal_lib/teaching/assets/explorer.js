(() => {
  const root = document.currentScript.parentElement;
  const { captions, pieces, frames } = JSON.parse(document.currentScript.previousSibling.text);
  const inputs = [...root.querySelectorAll(".fl-controls input, .fl-controls select")];
  const position = (input) =>
    input.type === "checkbox" ? +input.checked : (input.selectedIndex ?? +input.value);
  const redraw = () => {
    let state = 0;
    inputs.forEach((input, i) => {
      state = state * captions[i].length + position(input);
      if (input.type === "range") {
        const caption = captions[i][position(input)];
        input.parentElement.querySelector("b").textContent = caption;
        input.setAttribute("aria-valuetext", caption);
      }
    });
    const [parts, reading] = frames[state];
    root.querySelector(".fl-picture").innerHTML = parts.map((part) => pieces[part]).join("");
    root.querySelector(".fl-reading").textContent = reading;
  };
  root.addEventListener("input", redraw);
  // Going back to a page restores its controls without an input event.
  addEventListener("pageshow", redraw);
})();

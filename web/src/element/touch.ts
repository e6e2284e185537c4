/** A finger that lands on a slider moves its thumb at once. If the finger then scrolls the page, this moves it back. */
export function springBackOnScroll(root: HTMLElement): void {
  let touched: { input: HTMLInputElement; value: string } | undefined;
  root.addEventListener("pointerdown", ({ target }) => {
    const isSlider = target instanceof HTMLInputElement && target.type === "range";
    touched = isSlider ? { input: target, value: target.value } : undefined;
  });
  root.addEventListener("pointercancel", () => {
    if (!touched || touched.input.value === touched.value) return;
    touched.input.value = touched.value;
    touched.input.dispatchEvent(new Event("input"));
  });
}

// The widget's view, for anywidget: one <bn-lab>, whose problem is kept equal to the model's in both directions.

/** JupyterLab and VS Code name their theme on the body, and may differ from the system. */
function notebookTheme() {
  const { jpThemeLight, vscodeThemeKind } = document.body.dataset;
  if (jpThemeLight) return jpThemeLight === "true" ? "light" : "dark";
  return vscodeThemeKind ? (vscodeThemeKind.endsWith("light") ? "light" : "dark") : "auto";
}

function render({ model, el }) {
  const lab = document.createElement("bn-lab");
  /** The problem as the model and the element last agreed on it. */
  let agreed;
  let attributes = {};

  const showProblem = () => {
    const text = JSON.stringify(model.get("problem"));
    if (text !== agreed) lab.problem = agreed = text;
  };
  const showAttributes = () => {
    for (const name of Object.keys(attributes)) lab[name] = null;
    attributes = { theme: notebookTheme(), ...model.get("attributes") };
    Object.assign(lab, attributes);
  };
  lab.addEventListener("bnlab-change", () => {
    agreed = JSON.stringify(lab.problem);
    model.set("problem", lab.problem);
    model.save_changes();
  });
  model.on("change:problem", showProblem);
  model.on("change:attributes", showAttributes);
  showAttributes();
  showProblem();
  el.append(lab);
  return () => lab.remove();
}

export default { render };

import type { View, ViewDefinition, ViewHost } from "../kit/view.ts";

interface Mount {
  root: HTMLElement;
  view?: View;
}

/** The views of one element. Each is made when first needed, and works only while it is on screen. */
export class Mounts {
  private readonly mounts = new Map<ViewDefinition, Mount>();

  constructor(private readonly host: ViewHost) {}

  /** The node to put in a template. */
  root(definition: ViewDefinition): HTMLElement {
    return this.mount(definition).root;
  }

  /** Call it after rendering. `shown` are the views in the layout, and `active` says whether they may work. */
  sync(shown: readonly ViewDefinition[], active: boolean, redraw: boolean): void {
    for (const [definition, { view }] of this.mounts) {
      if (view && !(active && shown.includes(definition))) view.visible = false;
    }
    for (const definition of shown) {
      const mount = this.mount(definition);
      if (!mount.view && !active && !definition.light) continue;
      const fresh = !mount.view || (active && !mount.view.visible);
      mount.view ??= definition.create(this.host, mount.root);
      mount.view.visible = active;
      if (fresh || redraw) mount.view.renderNow(redraw);
    }
  }

  /** Ends the views that are not among `kept`. */
  dispose(kept: readonly ViewDefinition[] = []): void {
    for (const [definition, { view }] of this.mounts) {
      if (kept.includes(definition)) continue;
      view?.dispose();
      this.mounts.delete(definition);
    }
  }

  private mount(definition: ViewDefinition): Mount {
    const mount = this.mounts.get(definition) ?? {
      root: Object.assign(document.createElement("div"), { className: `view view-${definition.id}` }),
    };
    this.mounts.set(definition, mount);
    return mount;
  }
}

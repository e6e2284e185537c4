import { html, nothing, type TemplateResult } from "lit";
import type { ViewDefinition } from "../kit/view.ts";

/** More tabs than this are grouped by their task. */
const mostInOneRow = 5;

const taskOf = ({ task = "Watch" }: ViewDefinition): string => task;

/** The row of tabs. Where there are many, it shows those of one task, behind a switch between the tasks. */
export class Tabs {
  /** A task opens on the tab at which it was left. */
  private readonly lastOf = new Map<string, ViewDefinition>();

  constructor(private readonly open: (id: string) => void) {}

  render(all: ViewDefinition[], current: ViewDefinition): TemplateResult {
    this.lastOf.set(taskOf(current), current);
    const tasks = all.length > mostInOneRow ? [...new Set(all.map(taskOf))] : [];
    const tabsOf = (task: string) => all.filter((tab) => taskOf(tab) === task);
    const choose = (task: string): void => {
      const tabs = tabsOf(task);
      this.open((tabs.find((tab) => tab === this.lastOf.get(task)) ?? tabs[0]).id);
    };
    const button = (task: string) =>
      html`<button aria-pressed=${task === taskOf(current)} @click=${() => choose(task)}>${task}</button>`;
    return html`<div class="tab-bar">
      ${tasks.length > 0 ? html`<div class="tasks" role="group" aria-label="Groups of views">${tasks.map(button)}</div>` : nothing}
      ${this.list(tasks.length > 0 ? tabsOf(taskOf(current)) : all, current)}
    </div>`;
  }

  /** Arrow keys, Home and End move between the tabs, which are one stop for the Tab key. */
  private list(tabs: ViewDefinition[], current: ViewDefinition): TemplateResult {
    const press = (event: KeyboardEvent) => {
      const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
      const at = buttons.indexOf(event.target as HTMLButtonElement);
      const moves: Record<string, number | undefined> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
      const move = moves[event.key];
      if (move === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const index = (move + tabs.length) % tabs.length;
      this.open(tabs[index].id);
      buttons[index].focus();
    };
    return html`<div class="tabs" role="tablist" aria-label="Views" @keydown=${press}>
      ${tabs.map(
        (tab) =>
          html`<button
            role="tab"
            id="tab-${tab.id}"
            aria-controls="tab-panel"
            aria-selected=${tab === current}
            tabindex=${tab === current ? 0 : -1}
            @click=${() => this.open(tab.id)}
          >
            ${tab.title}
          </button>`,
      )}
    </div>`;
  }
}

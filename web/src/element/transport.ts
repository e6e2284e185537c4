/** The time controls. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Session } from "../session/session.ts";
import { timeText } from "../kit/units.ts";
import { icon } from "../kit/icons.ts";
import { menu } from "../kit/menus.ts";

const sliderSteps = 500;
const usualSpeeds = [0.1, 0.25, 0.5, 1, 2, 4, Infinity];

/** `extra` is placed among the settings at the end. */
export function transport({ playback, problem }: Session, reset: () => void, extra: unknown): TemplateResult {
  const { endTime } = problem;
  const { playing, status, reached, time, target, speed, loop } = playback;
  // A slow seek can be called off too.
  const busy = playing || reached !== null;
  const [symbol, verb] = busy ? (["pause", "Pause"] as const) : (["play", "Play"] as const);
  const scrub = (event: Event) =>
    playback.seek(endTime * ((event.target as HTMLInputElement).valueAsNumber / sliderSteps));
  const speeds = [...new Set([...usualSpeeds, speed])]
    .sort((a, b) => a - b)
    .map((choice) => [choice, choice === Infinity ? "Max" : `${choice}×`] as const);
  const clock =
    reached === null
      ? html`t = <b>${timeText(problem, time)}</b> <span class="muted">of ${timeText(problem, endTime)}</span>`
      : html`Computing… ${Math.floor((100 * reached) / target)} %`;
  return html`<div class="transport card" role="group" aria-label="Time controls">
    <button
      class="primary play"
      @click=${() => (playback.playing || playback.reached !== null ? playback.pause() : playback.play())}
    >
      ${icon(symbol)} ${verb}
    </button>
    <div class="keys">
      <button class="quiet icon" title="Reset" aria-label="Reset" @click=${reset}>${icon("reset")}</button>
      <button
        class="quiet icon"
        title="One time step"
        aria-label="Step"
        aria-disabled=${status === "done" ? "true" : nothing}
        @click=${() => playback.step()}
      >
        ${icon("step")}
      </button>
    </div>
    <input
      type="range"
      aria-label="Time"
      aria-valuetext=${playing ? "playing" : `t = ${timeText(problem, target)}`}
      min="0"
      max=${sliderSteps}
      .value=${live(String(Math.round((sliderSteps * target) / endTime)))}
      @pointerdown=${() => playback.playing && playback.pause()}
      @input=${scrub}
    />
    <span class="clock">${clock}</span>
    <div class="settings">
      ${menu("Speed", speeds, speed, (choice) => (playback.speed = choice))}
      <button
        class="quiet icon"
        title="Loop"
        aria-label="Loop"
        aria-pressed=${loop}
        @click=${() => (playback.loop = !playback.loop)}
      >
        ${icon("loop")}
      </button>
      ${extra}
    </div>
  </div>`;
}

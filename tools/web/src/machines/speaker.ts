// Plays a beeper's square wave.
import type { Waveform } from "lib6x09";
import { html } from "../dom";

const VOLUME = 0.12;
const DELAY_S = 0.06; // so that the next frame's piece is there in time
const MAX_DELAY_S = 0.3; // beyond this the machine is faster than real time, and pieces are dropped
const REST_AFTER_MS = 3000;

let wanted = true;

export class Speaker {
  readonly control: HTMLElement;
  private audio: AudioContext | undefined;
  private endTime = 0;
  private restTimer = 0;

  constructor(private readonly clockRate: number) {
    const box = html("input", { type: "checkbox" });
    box.checked = wanted;
    box.addEventListener("change", () => (wanted = box.checked));
    this.control = html("label", {}, box, "Sound");
  }

  play(wave: Waveform): void {
    if (!wanted || !navigator.userActivation.hasBeenActive || wave.edges.length === 0) return;
    const audio = (this.audio ??= new AudioContext());
    if (audio.state === "suspended") void audio.resume();
    clearTimeout(this.restTimer);
    this.restTimer = window.setTimeout(() => void audio.suspend(), REST_AFTER_MS);

    if (this.endTime < audio.currentTime) this.endTime = audio.currentTime + DELAY_S;
    if (this.endTime + wave.cycles / this.clockRate > audio.currentTime + MAX_DELAY_S) return;
    const samples = sample(wave, this.clockRate / audio.sampleRate);
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: audio.sampleRate });
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(audio, { buffer });
    source.connect(audio.destination);
    source.start(this.endTime);
    this.endTime += buffer.duration;
  }

  close(): void {
    clearTimeout(this.restTimer);
    void this.audio?.close();
  }
}

/** Each sample is the mean level over its time, which keeps a high note clean. */
function sample(
  { cycles, level, edges }: Waveform,
  cyclesPerSample: number,
): Float32Array<ArrayBuffer> {
  const samples = new Float32Array(Math.max(Math.round(cycles / cyclesPerSample), 1));
  const bounds = [0, ...edges, cycles].map((cycle) => cycle / cyclesPerSample);
  for (let span = level ? 0 : 1; span + 1 < bounds.length; span += 2) {
    const [start = 0, end = 0] = bounds.slice(span, span + 2);
    for (let i = Math.floor(start); i < Math.min(end, samples.length); i++)
      samples[i] = (samples[i] ?? 0) + VOLUME * (Math.min(end, i + 1) - Math.max(start, i));
  }
  return samples;
}

import { useIntervalFn } from '@vueuse/core';
import { watch } from 'vue';
import { useLiveStore } from '../stores/live.ts';
import { callsForSound } from './alarm-order.ts';

const REPEAT_MS = 3000;
const TONES_HZ = [880, 660, 880];
const TONE_S = 0.16;
const VOLUME = 0.15;

let audio: AudioContext | undefined;

export function soundAlarm(): void {
  // A browser lets a page make a sound only once it has been clicked or typed in.
  if (!window.mtdc && !navigator.userActivation.hasBeenActive) return;
  const context = (audio ??= new AudioContext());
  TONES_HZ.forEach((frequency, index) => {
    const startS = context.currentTime + index * TONE_S;
    const tone = new OscillatorNode(context, { frequency });
    const fade = new GainNode(context, { gain: VOLUME });
    fade.gain.setTargetAtTime(0, startS + TONE_S / 2, TONE_S / 8);
    tone.connect(fade).connect(context.destination);
    tone.start(startS);
    tone.stop(startS + TONE_S);
  });
}

/** Sounds while a live alarm of high priority is unacknowledged, whatever is on show. */
export function useAlarmSound(): void {
  const live = useLiveStore();
  const alarm = useIntervalFn(soundAlarm, REPEAT_MS, { immediate: false, immediateCallback: true });
  watch(
    () =>
      live.state?.mutedUntilMs === undefined &&
      !live.state?.ended &&
      !live.unreachable &&
      callsForSound(live.state?.alarms ?? []),
    (sounding) => (sounding ? alarm.resume() : alarm.pause()),
  );
}

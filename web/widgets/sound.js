/** @type {AudioContext | undefined} */
let audio;

/**
 * Strikes a bell. Browsers allow no sound until the user has touched the page, so show an alarm as well.
 * @param {number} hertz
 * @param {number} seconds how long it rings
 */
export function ring(hertz, seconds) {
  if (navigator.userActivation?.hasBeenActive === false) return;
  audio ??= new AudioContext();
  const now = audio.currentTime;
  // The overtones of a struck bar, which die sooner than its note.
  for (const [index, ratio] of [1, 2.76, 5.4].entries()) {
    const tone = new OscillatorNode(audio, { frequency: hertz * ratio });
    const loudness = new GainNode(audio);
    const end = now + seconds / (index + 1);
    loudness.gain.setValueAtTime(0.18 / (index + 1) ** 2, now).exponentialRampToValueAtTime(0.0001, end);
    tone.connect(loudness).connect(audio.destination);
    tone.start(now);
    tone.stop(end);
  }
}

/** A moment by its distance from the start, in the units of the time axes: "12.345 s", "1 h 0 min 12.345 s". */
export function elapsedText(seconds: number, decimals: number): string {
  // Rounded first, so that 59.9996 carries into the minutes.
  const [whole, fraction] = Math.abs(seconds).toFixed(decimals).split(".");
  const total = Number(whole);
  const parts = [
    total >= 86_400 && `${Math.floor(total / 86_400)} d`,
    total >= 3600 && `${Math.floor(total / 3600) % 24} h`,
    total >= 60 && `${Math.floor(total / 60) % 60} min`,
    `${total % 60}${fraction ? `.${fraction}` : ""} s`,
  ];
  return (seconds < 0 && total + Number(fraction ?? 0) > 0 ? "−" : "") + parts.filter(Boolean).join(" ");
}

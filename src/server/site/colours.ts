type Rgb = readonly number[];

/** WCAG's least contrast for small text is 4.5. */
const CONTRAST = 4.6;
const TINT = 0.12;

// From web/common/theme.css. Of its backgrounds, `sunken` is the closest to its text.
const LIGHT = { surface: '#fff', sunken: '#efede6', towards: '#000', onAccent: '#fff' };
const DARK = { surface: '#1b2326', sunken: '#263033', towards: '#fff', onAccent: '#12181a' };

/** A style sheet in the owner's colour. Text takes the nearest shade of it that can be read. */
export function themeOf(colour: string): string {
  return `:root{--brand:${colour};${accents(rgbOf(colour), LIGHT)}}
@media (prefers-color-scheme:dark){:root{${accents(rgbOf(colour), DARK)}}}
`;
}

function accents(colour: Rgb, { surface, sunken, towards, onAccent }: typeof LIGHT): string {
  const tint = mix(rgbOf(surface), colour, TINT);
  const isReadable = (text: Rgb): boolean =>
    [tint, rgbOf(sunken)].every((behind) => contrast(text, behind) >= CONTRAST);
  const shades = Array.from({ length: 100 }, (_, step) => mix(colour, rgbOf(towards), step / 100));
  const accent = shades.find(isReadable) ?? rgbOf(towards);
  return `--accent:${hexOf(accent)};--accent-tint:${hexOf(tint)};--on-accent:${onAccent}`;
}

function mix(from: Rgb, to: Rgb, share: number): Rgb {
  return from.map((part, at) => Math.round(part + ((to[at] ?? 0) - part) * share));
}

function contrast(one: Rgb, other: Rgb): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminance(colour: Rgb): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((part) => part / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function rgbOf(hex: string): Rgb {
  const digits = hex.slice(1);
  return [...Buffer.from(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 'hex')];
}

function hexOf(colour: Rgb): string {
  return `#${Buffer.from(colour).toString('hex')}`;
}

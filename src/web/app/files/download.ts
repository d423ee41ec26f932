import { currentAuthorization, SIGN_IN_LAPSED } from '../../common/token.js';

const CUT_SHORT = 'The download was cut short, so no file was saved. Try again.';
const KEPT_MS = 60_000;

/** A link cannot carry the token. Nothing is saved until the whole file has come. */
export async function download(
  kind: string,
  choices: Record<string, string>,
  fileName: string,
): Promise<void> {
  const response = await fetch(
    `/export/${encodeURIComponent(kind)}.csv?${new URLSearchParams(choices)}`,
    {
      headers: await currentAuthorization(),
    },
  );
  if (response.status === 401) dispatchEvent(new Event(SIGN_IN_LAPSED));
  if (!response.ok) {
    const body = (await response.json().catch(() => ({}))) as { errors?: { message: string }[] };
    throw new Error(
      body.errors?.[0]?.message ?? `The server answered with HTTP ${response.status}.`,
    );
  }
  const file = await response.blob().catch(() => undefined);
  // Behind a proxy that hides a cut connection, the server's last line is the only sign.
  const end = await file?.slice(-60).text();
  if (!file || end?.endsWith('"This download failed here, and is not whole.\r\n'))
    throw new Error(CUT_SHORT);
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

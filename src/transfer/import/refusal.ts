/** Why nothing is taken from a file. */
export class FileRefusal extends Error {
  override name = 'FileRefusal';
  constructor(
    message: string,
    readonly line: number | null = null,
    readonly column: string | null = null,
  ) {
    super(message);
  }
}

/** A file that would take too much memory, or too long. */
export class SizeRefusal extends FileRefusal {}

/** Why one row is skipped. */
export class RowRefusal extends Error {
  override name = 'RowRefusal';
  constructor(
    message: string,
    readonly column: string | null = null,
    readonly value?: string,
    readonly detail?: string,
  ) {
    super(message);
  }
}

/** A file's text as a message shows it: short, and with nothing that a terminal would obey. */
export function shown(text: string): string {
  const brief = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${brief.replace(/[\p{Cc}\p{Surrogate}]+/gu, ' ')}"`;
}

/** The command was given wrongly, and nothing was done. */
export class UsageError extends Error {
  override name = 'UsageError';
}

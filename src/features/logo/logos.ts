import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { FileUpload } from 'graphql-upload/processRequest.mjs';
import type { Database } from '../../db/database.js';
import { transactionClient } from '../../db/transaction-client.js';
import type { Edit, EditContext } from '../../editing/edit-context.js';
import type { Outcome } from '../../editing/problems.js';
import { refused } from '../../editing/rules/checked.js';
import { MOST_UPLOAD_BYTES } from '../../editing/upload-scalar.js';
import { chooseLogoStorage } from './choose-storage.js';
import type { ConvertedImage } from './convert-image.js';
import { createConverter } from './converter.js';
import { tidyFileName } from './file-name.js';
import { Logo } from './logo.entity.js';
import { LOGO_VARIANTS, throughReader, type LogoStorage } from './storage.js';

/** Saves a received image as a new logo, as part of a transaction. */
export type SaveLogo = (edit: Edit) => Promise<Logo>;

export interface Logos {
  /** Checks and converts an upload. It is slow, so call it before the transaction. */
  receive: (upload: Promise<FileUpload>) => Promise<Outcome<SaveLogo>>;
  remove: (edit: Edit, logo: Logo) => Promise<void>;
}

const byDatabase = new WeakMap<Database, Logos>();

/** Takes logos in and out for mutations. Each graph has its own, with its own converter. */
export function logosOf({ database, settings }: EditContext): Logos {
  const logos =
    byDatabase.get(database) ??
    createLogos(database, chooseLogoStorage(settings), settings.REQUEST_TIMEOUT_MS);
  byDatabase.set(database, logos);
  return logos;
}

function createLogos(database: Database, storage: LogoStorage, timeoutMs: number): Logos {
  const primary = throughReader(database.readPrimary);
  const convert = createConverter(timeoutMs);

  async function save(edit: Edit, fileName: string, image: ConvertedImage): Promise<Logo> {
    const { em, afterwards } = edit;
    const { bytes, ...facts } = image;
    const id = randomUUID();
    afterwards.push(() => storage.settle(primary, [id]));
    // Inserted at once, as the bytes refer to it and the caller's changes are not ready to flush.
    await em.insert(Logo, { id, fileName, byteSize: bytes.full.length, ...facts });
    const sql = await transactionClient(em);
    for (const variant of LOGO_VARIANTS) await storage.write(sql, id, variant, bytes[variant]);
    return em.getReference(Logo, id);
  }

  return {
    async receive(upload) {
      const image = await convert(() => readUpload(upload));
      if (image.problem) return image;
      const fileName = tidyFileName((await upload).filename);
      return { value: (edit) => save(edit, fileName, image.value) };
    },

    async remove({ em, afterwards }, logo) {
      afterwards.push(() => storage.settle(primary, [logo.id]));
      await storage.release(logo.id);
      em.remove(logo);
    },
  };
}

async function readUpload(upload: Promise<FileUpload>): Promise<Outcome<Buffer>> {
  try {
    const bytes = await buffer((await upload).createReadStream());
    if (bytes.length > 0) return { value: bytes };
    return refused('INVALID', "The logo's file is empty. Choose another.");
  } catch (error) {
    const { status, syscall } = error as { status?: number; syscall?: string };
    // A fault of the temporary file is the server's own.
    if (syscall) throw error;
    if (status !== 413) return refused('INVALID', "The logo's file did not arrive. Send it again.");
    const message = `The logo is larger than 5 MB (${MOST_UPLOAD_BYTES} bytes). Choose a smaller file.`;
    return { problem: { code: 'TOO_LARGE', message } };
  }
}

import type { FileFormat } from '../../../transfer/import/file-format.js';
import { keepFollowUps } from './follow-ups.js';
import { GIFT_COLUMNS } from './gift-columns.js';
import { mergeGifts } from './merge-gifts.js';
import { OPTIONS } from './options.js';
import { recogniseGifts, type GiftFile } from './recognise-gifts.js';
import { requireRecipient, siftGifts } from './sift-gifts.js';
import { stageGifts } from './stage-gifts.js';

/** The giving platforms' exports, our own, and people's sheets of gifts. */
export const donationFiles: FileFormat<GiftFile> = {
  noun: 'file of donations',
  tables: ['donation', 'donation_follow_up'],
  options: OPTIONS,
  fields: Object.keys(GIFT_COLUMNS),
  aliases: Object.values(GIFT_COLUMNS).map(({ headings }) => headings),
  recognise: recogniseGifts,

  async stage(files, staging) {
    const { client, dryRun } = staging;
    const named = await stageGifts(files, staging);
    // Recipients are looked up after the sheets are written, since those may bring them.
    return async () => {
      const recipient = await requireRecipient(client, files);
      if (typeof recipient === 'string') return;
      await client.query('set local jit = off');
      await siftGifts(client, files, named);
      await keepFollowUps(client, files, recipient);
      await mergeGifts(client, files, dryRun);
    };
  },
};

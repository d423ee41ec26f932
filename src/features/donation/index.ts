import { defineFeature } from '../../authoring.js';
import { DeletedDonation } from './deleted-donation.entity.js';
import { Donation } from './donation.entity.js';
import { donationQueries } from './donation.queries.js';
import { donationCsv } from './files/donation-csv.js';
import { donationFiles } from './files/donation-files.js';
import { DonationFollowUp } from './files/follow-up.entity.js';
import { raisedOrders } from './most-raised.js';
import { DonationAnonymise } from './mutations/donation-anonymise.js';
import { DonationDelete } from './mutations/donation-delete.js';
import { DonationRecord } from './mutations/donation-record.js';
import { DonationRefund } from './mutations/donation-refund.js';
import { addDonationSample } from './sample.js';
import {
  CharityRank,
  DonationTotal,
  EventRank,
  SettledShare,
  SettledTotal,
  Unranked,
  UnsettledEvent,
} from './totals.entities.js';

export const donations = defineFeature({
  name: 'donations',
  entities: [
    Donation,
    DeletedDonation,
    DonationFollowUp,
    DonationTotal,
    UnsettledEvent,
    SettledShare,
    SettledTotal,
    CharityRank,
    EventRank,
    Unranked,
  ],
  resolvers: [
    donationQueries,
    raisedOrders,
    DonationRecord,
    DonationRefund,
    DonationAnonymise,
    DonationDelete,
  ],
  formats: [donationFiles],
  listings: { donations: donationCsv },
  sample: addDonationSample,
});

import { EventCreate } from './mutations/event-create.js';
import { EventDelete } from './mutations/event-delete.js';
import { EventUpdate } from './mutations/event-update.js';
import { OrganiserCreate } from './mutations/organiser-create.js';
import { OrganiserDelete } from './mutations/organiser-delete.js';
import { OrganiserUpdate } from './mutations/organiser-update.js';

export const fundraisingMutations = [
  EventCreate,
  EventUpdate,
  EventDelete,
  OrganiserCreate,
  OrganiserUpdate,
  OrganiserDelete,
];

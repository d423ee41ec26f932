import Sequencer from '@jest/test-sequencer';

const isProperty = ({ path }) => path.includes('/test/property/');

/** Jest starts with the largest files until it has timed them. Property tests are small, and take longest. */
export default class PropertiesFirst extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((a, b) => isProperty(b) - isProperty(a));
  }
}

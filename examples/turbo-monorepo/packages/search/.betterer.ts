import { sharedTests } from '../../ratchets';

export default { ...sharedTests };

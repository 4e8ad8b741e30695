import { configApi } from '@betterest/api';
import { serveJobs } from '@betterest/core';

void serveJobs(configApi);

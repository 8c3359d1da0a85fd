// The build bundles Express into this file, which spares every install its 65 packages.
import type { IncomingMessage, ServerResponse } from 'node:http';

export type Middleware = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

export const express = require('express') as () => Middleware & { request: object; response: object };

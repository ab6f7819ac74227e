#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { Bundle } from './system/bundle.js';

new Bundle(fileURLToPath(new URL('.', import.meta.url))).require('./main.cjs');

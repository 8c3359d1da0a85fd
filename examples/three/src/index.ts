import { PerspectiveCamera, WebGLRenderer } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import crate from './crate/crate.gltf';

const camera = new PerspectiveCamera(40, 1);
camera.position.set(3, 2.5, 4);
camera.lookAt(0, 0, 0);

const renderer = new WebGLRenderer({ preserveDrawingBuffer: true });
renderer.setSize(400, 400);

new GLTFLoader().load(crate, ({ scene }) => {
  renderer.render(scene, camera);
  document.body.append(renderer.domElement);
});

<?php
/**
 * Plugin Name: Notice
 * Requires at least: 6.8
 */

add_action( 'init', function () {
	wp_register_block_types_from_metadata_collection( __DIR__ . '/build', __DIR__ . '/build/blocks-manifest.php' );
} );

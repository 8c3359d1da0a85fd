<p <?php echo get_block_wrapper_attributes(); ?>><?php esc_html_e( 'We are open.', 'notice' ); ?></p>
